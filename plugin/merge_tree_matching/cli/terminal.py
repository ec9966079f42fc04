"""What the command shows on a terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import chain

from ..ensemble.result import DistanceMatrix


def printable(words: str) -> str:
    """Names come from files, and must not be able to steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in words)


def say(words: str) -> None:
    print(f"mtmd: {printable(words)}", file=sys.stderr)


def print_matrix(matrix: DistanceMatrix) -> None:
    names = [printable(name) for name in matrix.names]
    header = map(str, range(len(names)))
    widest = max(len(cell) for row in _cells(matrix) for cell in row)
    width = 1 + max(widest, len(str(len(names))))
    labels = [f"{at:>{len(str(len(names)))}} {name}" for at, name in enumerate(names)]
    room = max(map(len, labels))
    for label, row in zip(["", *labels], chain([header], _cells(matrix))):
        print(label.ljust(room), "".join(cell.rjust(width) for cell in row))


def _cells(matrix: DistanceMatrix) -> Iterator[Iterable[str]]:
    return (map("{:.3g}".format, row.tolist()) for row in matrix.values)


class ProgressBar:
    def __init__(self, unit: str = "pairs") -> None:
        self._unit = unit
        self._start: tuple[float, int] | None = None
        self._drawn = 0.0
        self._open = False

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        started, before = self._start = self._start or (now, done)
        if done < total and now - self._drawn < 0.1:
            return
        self._drawn = now
        filled = "#" * (30 * done // total)
        left = ""
        if before < done < total:
            left = f", {(now - started) * (total - done) / (done - before):.0f} s left"
        sys.stderr.write(f"\r[{filled:<30}] {done:,} of {total:,} {self._unit}{left:<16}")
        sys.stderr.flush()
        self._open = True
        if done == total:
            self.close()

    def close(self) -> None:
        if self._open:
            sys.stderr.write("\n")
        self._open = False


@contextmanager
def progress_bar(unit: str, quiet: bool) -> Iterator[ProgressBar | None]:
    """A bar, where somebody watches."""
    with closing(ProgressBar(unit)) as bar:
        yield bar if sys.stderr.isatty() and not quiet else None
