"""Reads, alters and compares backups without the product's code."""

import gzip
import hashlib
import io
import json
import tarfile

MANIFEST = "veraproof-backup.json"


def succeed(result):
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def refusal(result):
    assert result.returncode != 0, result.stdout
    assert "Traceback" not in result.stderr, result.stderr
    return result.stderr


def read(path):
    with tarfile.open(path) as archive:
        return {entry.name: archive.extractfile(entry).read() for entry in archive}


def write(path, entries):
    """With a checksum that fits."""
    entries = {name: content for name, content in entries.items() if name != "sha256"}
    lines = "".join(f"{hashlib.sha256(data).hexdigest()}  {n}\n" for n, data in entries.items())
    entries["sha256"] = hashlib.sha256(lines.encode()).hexdigest().encode()
    with tarfile.open(path, "w") as archive:
        for name, content in entries.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path


def with_manifest(entries, **changes):
    return entries | {MANIFEST: json.dumps(json.loads(entries[MANIFEST]) | changes).encode()}


def files(entries):
    return {name: content for name, content in entries.items() if name.startswith("files/")}


def rows(entries):
    """Each table's rows, as dictionaries."""
    columns = json.loads(entries[MANIFEST])["columns"]
    found = {table: [] for table in columns}
    for name, content in entries.items():
        if name.startswith("rows/"):
            table = name.split("/")[1]
            for line in gzip.decompress(content).splitlines():
                found[table].append(dict(zip(columns[table], json.loads(line), strict=True)))
    return found
