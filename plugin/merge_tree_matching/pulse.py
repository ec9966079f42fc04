"""Lets a caller stop long work: the work calls `pulse`, and the listener may raise."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

#: Seconds between two calls of a listener, which may redraw a window.
_INTERVAL = 0.2


class Aborted(BaseException):
    """The user stopped the work. Like an interrupt, it passes every `except Exception`."""


class _Listener:
    def __init__(self, call: Callable[[], object]) -> None:
        self.call = call
        self.due = time.monotonic() + _INTERVAL
        self.process = os.getpid()  # a forked worker inherits the listener, and must not call it


_listener: ContextVar[_Listener | None] = ContextVar("listener", default=None)


def pulse() -> None:
    """Call this several times a second in long work. It costs a tenth of a microsecond or two."""
    listener = _listener.get()
    if listener is not None and time.monotonic() >= listener.due:
        if listener.process == os.getpid():
            listener.call()
        listener.due = time.monotonic() + _INTERVAL


@contextmanager
def listening(call: Callable[[], object]) -> Iterator[None]:
    token = _listener.set(_Listener(call))
    try:
        yield
    finally:
        _listener.reset(token)
