"""Work in a second thread, so that the first can pulse during a long call such as a sort."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Event, Thread
from typing import TypeVar

from ..pulse import Aborted, listening, pulse
from .pool import PATIENCE

Result = TypeVar("Result")


def in_background(work: Callable[[], Result]) -> Result:
    """If the caller is stopped it returns at once, and the work ends at its own next pulse."""
    outcome: Future[Result] = Future()
    abandoned = Event()

    def heed() -> None:
        if abandoned.is_set():
            raise Aborted

    def run() -> None:
        try:
            with listening(heed):
                outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    try:
        Thread(target=run, daemon=True).start()
    except RuntimeError:  # no room for a thread
        return work()
    try:
        while not wait([outcome], PATIENCE).done:
            pulse()
    finally:
        abandoned.set()
    return outcome.result()
