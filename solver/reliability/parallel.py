"""Work on several threads whose results arrive in a fixed order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event
from typing import TypeVar

from solver.control import Control

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


def in_order(
    work: Callable[[Job, Control], Outcome], jobs: Iterable[Job], control: Control
) -> Generator[Outcome, None, None]:
    """Yield `work(job, control)` for each job, working only a few jobs ahead. Close the generator to end early.

    `work` should call `check` on the control that it is given, which ends it once its outcome is no longer wanted.
    """
    if control.threads == 1:
        for job in jobs:
            control.check()
            yield work(job, replace(control, progress=None))
        return
    unwanted = Event()
    worker = Control(cancel=unwanted, threads=1)
    running: deque[Future[Outcome]] = deque()

    def oldest() -> Outcome:
        control.check()
        while not wait([running[0]], timeout=0.02).done:
            control.check()
        return running.popleft().result()

    pool = ThreadPoolExecutor(control.threads, thread_name_prefix="sampler")
    try:
        for job in jobs:
            running.append(pool.submit(work, job, worker))
            if len(running) >= 2 * control.threads:
                yield oldest()
        while running:
            yield oldest()
    finally:
        unwanted.set()
        pool.shutdown(cancel_futures=True)
