"""`python -m benchmarks.scoring`."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

from benchmarks.scoring import tables
from benchmarks.scoring.accuracy import Result, first_of_each_kind, score_cases, with_textbook
from benchmarks.scoring.cache import COUNTS, SOURCES, Cache
from benchmarks.scoring.case import Case
from benchmarks.scoring.cost import measure_costs
from benchmarks.scoring.folder import LABELS, FolderError, read_folder, tidy
from benchmarks.scoring.options import build_parser
from benchmarks.scoring.real import RealFaces, real_faces
from benchmarks.scoring.targets import Target, accuracy_targets, cost_targets
from benchmarks.scoring.unaltered import score_clips
from benchmarks.scoring.workers import one_thread, run_each
from benchmarks.simulator import KINDS
from benchmarks.simulator.worn.people import videos_in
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
        if options.networks and networks.missing():
            where = networks.model_dir()
            raise UsageError(f"The networks are not in {where}. Run `veraproof models install`.")
        if options.clips and options.folder:
            raise UsageError("--clips belongs to the simulated sets. Use either it or --folder.")
        if options.clips and not (options.clips.is_dir() and videos_in(options.clips)):
            raise UsageError(f"{options.clips} is not a folder with videos in it.")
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
    with _scoring_networks(options):
        complete, engine = not networks.missing(), _describe_networks()
    record: dict[str, Any] = {"source": source, "networks": complete}
    targets: list[Target] = []
    if only != "cost":
        results, unaltered, left_out = _accuracy(options, cache)
        print(f"\nCaptures: {source}. In brackets: the 95% Wilson interval, in percent.\n")
        print(*tables.accuracy_tables(results, unaltered), sep="\n\n", end="\n\n")
        print("".join(f"Left out: {what}\n" for what in left_out), end="", flush=True)
        targets += accuracy_targets(results, complete, unaltered)
        record["captures"] = [result.to_dict() for result in results]
        record |= {"unaltered": [result.to_dict() for result in unaltered], "left_out": left_out}
        _save(options, record)
    if only != "accuracy":
        with _scoring_networks(options):
            costs = measure_costs(cache, options.textbook > 0)
        print(f"\n{tables.cost_table(costs)}\n")
        targets += cost_targets(costs)
        record["cost"] = [run._asdict() | asdict(cost) for run, cost in costs.items()]
    print(engine, tables.target_table(targets), sep="\n\n")
    _save(options, record | {"targets": [target._asdict() for target in targets]})
    return EXIT_MISSED if any(target.met is False for target in targets) else 0


@contextmanager
def _scoring_networks(options: Namespace) -> Iterator[None]:
    """`--no-networks` hides them from scoring alone: the simulator wears clips with them."""
    with TemporaryDirectory() as empty:
        folder = empty if options.networks is False else str(networks.model_dir())
        with patch.dict(os.environ, VERAPROOF_MODEL_DIR=folder):
            yield


def _describe_networks() -> str:
    absent = networks.missing()
    if networks.FACE_FINDER in absent:
        return "Scored on the Haar fallback, without the networks."
    if absent:
        return f"Scored without {', '.join(network.file_name for network in absent)}."
    return "Scored with the networks."


def _accuracy(options: Namespace, cache: Cache) -> tuple[list[Result], list[Result], list[str]]:
    """The captures' results, the unaltered clips', and what was left out.

    A `reuse` attack's originals are scored for the history even where they are not shown.
    """
    if options.folder:
        real, (shown, originals) = RealFaces(), _own_cases(options)
    else:
        real = real_faces(options.clips, options.set or "report", options.jobs)
        shown, originals = _simulated_cases(options, cache, real)
    reuses = any(case.kind == "reuse" for case in shown)
    cases = list(dict.fromkeys(shown + originals)) if reuses else shown
    if not options.folder:
        missing = [case for case in cases if not case.folder.exists()]
        # One clip after another saves decoding it again, and sources come before their copies.
        missing.sort(key=lambda case: (case.kind in SOURCES, case.clips))
        run_each("Rendering", cache.render, missing, options.jobs)
    with _scoring_networks(options):
        results = score_cases(cases, options.jobs)[: len(shown)]
        unaltered = score_clips(real.clips, options.jobs)
    results = with_textbook(results, options.textbook, options.cache / "textbook", options.jobs)
    return results, unaltered, real.left_out


def _own_cases(options: Namespace) -> tuple[list[Case], list[Case]]:
    found = read_folder(options.folder)
    kinds = _kinds(options, dict.fromkeys(case.kind for case in found))
    shown = []
    for label, count in _counts(options, len(found)).items():
        group = [case for case in found if case.label == label and case.kind in kinds]
        shown += first_of_each_kind(group, count)
    return shown, [case for case in found if case.label == "genuine"]


def _simulated_cases(
    options: Namespace, cache: Cache, real: RealFaces
) -> tuple[list[Case], list[Case]]:
    name, kinds = options.set or "report", _kinds(options, KINDS)
    counts, shown = _counts(options, COUNTS[name]), []
    for label, count in counts.items():
        shown += cache.cases(name, [kind for kind in kinds if KINDS[kind] == label], count)
    shown += real.cases(cache, name, kinds, _counts(options, COUNTS[name], "real_"))
    return shown, cache.cases(name, [SOURCES["reuse"]], counts["attack"])


def _counts(options: Namespace, default: int, prefix: str = "") -> dict[str, int]:
    """By label."""
    asked = dict(options.counts)
    return {label: asked.get(prefix + label, options.count or default) for label in LABELS}


def _kinds(options: Namespace, known: Collection[str]) -> list[str]:
    asked = [tidy(kind) for word in options.kinds or () for kind in word.split(",") if kind.strip()]
    for kind in asked:
        if kind not in known:
            raise UsageError(f"Unknown kind {kind!r}. Choose from: {', '.join(known)}.")
    return asked or list(known)


def _save(options: Namespace, record: dict[str, Any]) -> None:
    if options.json:
        options.json.write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8")
