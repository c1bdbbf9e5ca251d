"""Runs long work on a thread of its own, so that the caller can be interrupted."""

from __future__ import annotations

import threading
from concurrent.futures import Future, wait
from typing import Callable, TypeVar

SECONDS_BETWEEN_LOOKS = 0.05
SECONDS_TO_STOP = 0.5

Value = TypeVar("Value")


def watched(work: Callable[[], Value], look: Callable[[], object] = lambda: None,
            stop: Callable[[], None] = lambda: None) -> Value:
    """Calls `look` meanwhile and at the end, and `stop` on an interrupt.

    OpenMP's threads end with the one that started them, so none is left to hang a later fork.
    """
    outcome: Future[Value] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name="bassir", daemon=False)
    try:
        thread.start()
        while not wait([outcome], SECONDS_BETWEEN_LOOKS).done:
            look()
        thread.join()
    except BaseException:
        stop()
        # A step that cannot be stopped, such as reading a large network, ends by itself.
        wait([outcome], SECONDS_TO_STOP)
        raise
    finally:
        look()
    return outcome.result()
