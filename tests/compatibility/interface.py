"""An OpenAPI document as flat facts, and what a later one breaks of them."""

METHODS = ("get", "put", "post", "patch", "delete")


def flatten(document):
    """For each operation, the facts about each place in it. Prose and examples are left out."""
    operations = {}
    for section in ("paths", "webhooks"):
        for path, item in document.get(section, {}).items():
            for method in item.keys() & METHODS:
                # A partner reads a webhook's request as it reads an answer.
                body = "request" if section == "paths" else "event"
                places = _operation(document, item[method], body)
                operations[f"{method.upper()} {path}"] = dict(sorted(places))
    return dict(sorted(operations.items()))


def _operation(document, operation, body_name):
    for way in operation.get("security", []):
        yield f"security {'+'.join(sorted(way)) or 'none'}", {}
    for parameter in operation.get("parameters", []):
        place = f"{body_name} {parameter['in']} {parameter['name']}"
        yield from _schema(document, parameter["schema"], place, parameter.get("required"))
    body = operation.get("requestBody", {})
    for media, content in body.get("content", {}).items():
        place = f"{body_name} {media}"
        yield from _schema(document, content.get("schema", {}), place, body.get("required"))
    for status, answer in operation.get("responses", {}).items():
        yield status, {}
        for header in answer.get("headers", {}):
            yield f"{status} header {header}", {}
        for media, content in answer.get("content", {}).items():
            yield from _schema(document, content.get("schema", {}), f"{status} {media}")


def _alternatives(document, schema, seen):
    """The plain schemas that this one allows, so that renaming a component changes nothing."""
    if name := schema.get("$ref", "").rpartition("/")[2]:
        if name in seen:
            return [({"type": "object"}, seen)]
        return _alternatives(document, document["components"]["schemas"][name], {*seen, name})
    parts = [part for word in ("oneOf", "anyOf", "allOf") for part in schema.get(word, [])]
    found = [each for part in parts for each in _alternatives(document, part, seen)]
    return found or [(schema, seen)]


def _schema(document, schema, place, required=False, seen=frozenset()):
    types, values = set(), []
    for each, within in _alternatives(document, schema, seen):
        named = each.get("type", "any")
        for name in [named] if isinstance(named, str) else named:
            types.add(f"{name}/{each['format']}" if "format" in each and name != "null" else name)
        values += each.get("enum", [])
        for name, field in each.get("properties", {}).items():
            is_required = name in each.get("required", [])
            yield from _schema(document, field, f"{place} > {name}", is_required, within)
        for word, step in (("items", "[]"), ("additionalProperties", "*")):
            if isinstance(each.get(word), dict) and each[word]:
                yield from _schema(document, each[word], f"{place} > {step}", False, within)
    facts = {"types": sorted(types), "enum": sorted(values, key=str), "required": bool(required)}
    yield place, {name: fact for name, fact in facts.items() if fact}


def breaks(old, new):
    """What a client that was written for `old` could trip over in `new`."""
    found = []
    for operation, places in old.items():
        if operation in new:
            found += [f"{operation}: {each}" for each in _breaks(places, new[operation])]
        else:
            found.append(f"{operation}: dropped")
    return found


def _breaks(old, new):
    for place, was in old.items():
        if (now := new.get(place)) is None:
            yield f"{place} was dropped"
            continue
        is_sent = place.startswith("request")
        before, after = set(was.get("types", [])), set(now.get("types", []))
        # A request may accept more than it did. An answer may not even gain null.
        if not (before <= after if is_sent else before == after):
            yield f"{place} was retyped from {sorted(before)} to {sorted(after)}"
        if "enum" in now:
            for value in was.get("enum", []):
                if value not in now["enum"]:
                    yield f"{place} lost the value {value!r}"
            if is_sent and "enum" not in was:
                yield f"{place} now takes only some values"
        if not is_sent and was.get("required") and not now.get("required"):
            yield f"{place} may now be absent"
    for place, now in new.items():
        parent = place.rpartition(" > ")[0]
        # No old client sends a new object, so that object's own fields may be required.
        is_reached = place.startswith("request") and (not parent or parent in old)
        if is_reached and now.get("required") and not old.get(place, {}).get("required"):
            is_another_format = not parent and _is_body(place) and any(map(_is_body, old))
            if place in old or not is_another_format:
                yield f"{place} is now required"


def _is_body(place):
    return place.startswith("request") and "/" in place.split()[1]
