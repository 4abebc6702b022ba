"""`python -m benchmarks.scoring`."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Collection, Sequence
from dataclasses import asdict
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.scoring import tables
from benchmarks.scoring.accuracy import Result, first_of_each_kind, score_cases, with_textbook
from benchmarks.scoring.cache import COUNTS, SOURCES, Cache
from benchmarks.scoring.case import Case
from benchmarks.scoring.cost import measure_costs
from benchmarks.scoring.folder import FolderError, read_folder, tidy
from benchmarks.scoring.options import build_parser
from benchmarks.scoring.targets import Target, accuracy_targets, cost_targets
from benchmarks.scoring.workers import one_thread, run_each
from benchmarks.simulator import KINDS
from scoring import networks

EXIT_MISSED, EXIT_BAD_INPUT, EXIT_INTERRUPTED = 1, 2, 130


class UsageError(Exception):
    """The message says what to change."""


def main(argv: Sequence[str]) -> int:
    options = build_parser().parse_args(argv)
    one_thread()
    try:
        if options.json and (options.json.is_dir() or not options.json.parent.is_dir()):
            raise UsageError(f"Cannot write {options.json}: name a file in a folder that exists.")
        if options.networks and not all(map(networks.installed, networks.NETWORKS)):
            where = networks.model_dir()
            raise UsageError(f"The networks are not in {where}. Run `veraproof models install`.")
        with TemporaryDirectory() as empty:
            folder = networks.model_dir() if options.networks else empty
            os.environ["VERAPROOF_MODEL_DIR"] = str(folder)
            return _run(options)
    except (UsageError, FolderError, OSError) as error:
        print(error, file=sys.stderr)
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        print("Stopped. What was rendered is kept for the next run.", file=sys.stderr)
        return EXIT_INTERRUPTED


def _run(options: Namespace) -> int:
    cache = Cache(options.cache)
    only = options.only or ("accuracy" if options.folder else None)
    source = str(options.folder or f"simulated {options.set or 'report'} set")
    record: dict[str, Any] = {"source": source, "networks": options.networks}
    targets: list[Target] = []
    if only != "cost":
        results = _accuracy(options, cache)
        print(f"\nCaptures: {source}. In brackets: the 95% Wilson interval, in percent.")
        print("", *tables.accuracy_tables(results), sep="\n\n", end="\n\n", flush=True)
        targets += accuracy_targets(results, options.networks)
        record["captures"] = [result.to_dict() for result in results]
        _save(options, record)
    if only != "accuracy":
        costs = measure_costs(cache, options.textbook > 0)
        print(f"\n{tables.cost_table(costs)}\n")
        targets += cost_targets(costs)
        record["cost"] = [run._asdict() | asdict(cost) for run, cost in costs.items()]
    print(tables.target_table(targets))
    _save(options, record | {"targets": [target._asdict() for target in targets]})
    return EXIT_MISSED if any(target.met is False for target in targets) else 0


def _accuracy(options: Namespace, cache: Cache) -> list[Result]:
    """A `reuse` attack's originals are scored for the history even where they are not shown."""
    if options.folder:
        found = read_folder(options.folder)
        kinds = _kinds(options, dict.fromkeys(case.kind for case in found))
        shown = [case for case in found if case.kind in kinds]
        shown = first_of_each_kind(shown, options.count or len(shown))
        originals = [case for case in found if case.label == "genuine"]
    else:
        name, kinds = options.set or "report", _kinds(options, KINDS)
        count = options.count or COUNTS[name]
        shown = cache.cases(name, kinds, count)
        originals = cache.cases(name, [SOURCES["reuse"]], count)
    cases: list[Case] = list(dict.fromkeys(shown + originals)) if "reuse" in kinds else shown
    if not options.folder:
        missing = [case for case in cases if not case.folder.exists()]
        run_each("Rendering", cache.render, missing, options.jobs)
    results = score_cases(cases, options.jobs)[: len(shown)]
    return with_textbook(results, options.textbook, options.cache / "textbook", options.jobs)


def _kinds(options: Namespace, known: Collection[str]) -> list[str]:
    asked = [tidy(kind) for word in options.kinds or () for kind in word.split(",") if kind.strip()]
    for kind in asked:
        if kind not in known:
            raise UsageError(f"Unknown kind {kind!r}. Choose from: {', '.join(known)}.")
    return asked or list(known)


def _save(options: Namespace, record: dict[str, Any]) -> None:
    if options.json:
        options.json.write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8")
