"""Runs one job for each item, in order, behind a progress bar."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from typing import TypeVar

import cv2
from tqdm import tqdm

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def run_each(
    title: str, job: Callable[[Item], Answer], items: Sequence[Item], jobs: int = 1
) -> list[Answer]:
    if not items:
        return []
    with ExitStack() as stack:
        answers: Iterator[Answer] = map(job, items)
        if jobs > 1:
            pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), one_thread)
            stack.callback(pool.shutdown, cancel_futures=True)
            answers = pool.map(job, items)
        return list(tqdm(answers, title, len(items), unit="job", mininterval=1))


def one_thread() -> None:
    cv2.setNumThreads(1)
