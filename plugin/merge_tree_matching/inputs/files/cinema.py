"""Cinema databases: a folder whose data.csv lists files, each with its parameters."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from ...datasets.blocks import unique
from ...errors import InputError, MergeTreeNotice, warn
from ...tree.merge_tree import FieldValue
from .entry import Entry
from .formats import first_family
from .listings import existing
from .text_tables import MISSING, Row, number, read_table

_FILE = re.compile(r"FILE.*|(?i:file)")
_OF_A_TREE = re.compile(r"(?i)nodes|arcs|segment")
_TIME = re.compile(r"(?i)t|time[ _]?(step|value)?")
#: Bytes in which the headings are looked for.
_START = 1 << 16


def index_of(path: Path) -> Path | None:
    """The index, if the path is a database or its index."""
    index = path / "data.csv" if path.is_dir() else path
    if path.is_dir() and path.resolve().suffix.lower() == ".cdb":
        if not index.is_file():
            raise InputError(f"The Cinema database {path} lacks its data.csv. Copy it whole.")
        return index
    if index.suffix.lower() == ".csv" and index.is_file():
        with suppress(InputError):
            if _headings_at(read_table(index, size=_START).rows[:20]) is not None:
                return index
    return None


def rows_of(index: Path) -> list[Entry]:
    """In the order of the index, unless each has a time of its own."""
    table = read_table(index, "\t;|,")
    start = _headings_at(table.rows)
    if start is None:
        raise InputError(f"{index} has no column FILE. Name the column of the files so.")
    headings = unique([one or "column" for one in table.rows[start].cells])
    rows = [row for row in table.rows[start + 1 :] if any(row.cells)]
    for line, cells in rows:
        if any(cells[len(headings) :]):
            raise InputError(
                f"{index}, line {line}, has more cells than there are headings. Put quotes "
                f"around a cell that holds a {table.delimiter!r}."
            )
        cells += [""] * (len(headings) - len(cells))
    listed = len(rows)
    rows = list({tuple(row.cells): row for row in rows}.values())
    if repeats := listed - len(rows):
        warn(f"{index} repeats {repeats:,} of its rows, which count once.", MergeTreeNotice)
    columns = {name: [row.cells[at] for row in rows] for at, name in enumerate(headings)}
    sources = _file_columns(
        {one: columns.pop(one) for one in headings if _FILE.fullmatch(one)}, index
    )
    typed = {name: _typed(cells, table.delimiter) for name, cells in columns.items()}
    order = list(range(len(rows)))
    for times in (typed[name] for name in typed if _TIME.fullmatch(name)):
        if len({one for one in times if isinstance(one, (int, float))}) == len(rows):
            order.sort(key=times.__getitem__)  # type: ignore[arg-type]
    entries = []
    for at in order:
        own = {name: value for name in typed if (value := typed[name][at]) is not None}
        for names in sources:
            if not names[at]:
                raise InputError(f"{index}, line {rows[at].line}, names no file. Remove the line.")
            entries.append(Entry((existing(index, names[at]),), own, is_from_cinema=True))
    return entries


def _headings_at(rows: list[Row]) -> int | None:
    return next((at for at, row in enumerate(rows) if any(map(_FILE.fullmatch, row.cells))), None)


def _file_columns(columns: dict[str, list[str]], index: Path) -> list[list[str]]:
    """The column of the data rather than of its pictures; or those of a tree's several outputs."""
    samples = {name: Path(next(filter(None, cells), "")) for name, cells in columns.items()}
    family = first_family(list(samples.values()))
    names = [name for name in columns if samples[name] in family]
    if not names:
        raise InputError(f"{index} lists no file of a known type. List fields or merge trees.")
    if len(names) > 1 and not all(_OF_A_TREE.search(f"{one} {samples[one].name}") for one in names):
        warn(
            f"{index}: of its columns of files, {names[0]} is read. To read another, put it first."
        )
        names = names[:1]
    return [columns[name] for name in names]


def _typed(cells: list[str], delimiter: str) -> list[FieldValue | None]:
    """Numbers, unless that would change some cell: 007 is text."""
    present = {cell for cell in cells if cell.lower() not in MISSING - {"none"}}
    if all(re.fullmatch(r"[-+]?(0|[1-9]\d{0,14})", cell) for cell in present):
        return [int(cell) if cell in present else None for cell in cells]
    if not any(re.match(r"[-+]?(0\d|\d{16,}$)", cell) or "_" in cell for cell in present):
        with suppress(InputError):
            return [number(cell, delimiter, "") if cell in present else None for cell in cells]
    return [cell or None for cell in cells]
