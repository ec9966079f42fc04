"""From a summary, trees and fields to a report: the path behind `--report` and `write_report`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...analysis.summary.key_frames import best_runs
from ...analysis.summary.result import Summary
from ...distances.distance import distance_with
from ...ensemble.assembly import Progress
from ...ensemble.workers import WORTH_PROCESSES, share_out
from ...errors import InputError, warn
from ...outputs.report.charts import Json
from ...outputs.report.chosen_pairs import Pair, chosen_pairs
from ...outputs.report.document import Origin, Plate, Report, report_html
from ...outputs.report.member_view import Detail, FieldView, field_view, tree_view
from ...outputs.report.pair_view import pair_view
from ...writing import PathLike, replacing
from .compared import Compared
from .plates import plates_of

#: The page holds every distance. So many members have 8 million, which take 20 MB.
MAX_MEMBERS = 4_000
#: Of a series for which none were asked: one for so many steps, up to a row or two of pictures.
_STEPS_A_FRAME, _KEY_FRAMES = 3, 6
#: ParaView's CSV writer keeps 5 digits.
_ROUNDING = 1e-4


def check_size(members: int) -> None:
    if members > MAX_MEMBERS:
        raise InputError(
            f"There are {members:,} members, and the limit of a report is {MAX_MEMBERS:,}. "
            "Report on a sample of them, or write the summary as .png or .csv."
        )


def save_report(
    path: PathLike,
    title: str,
    summary: Summary,
    origin: Origin,
    compared: Compared | None,
    workers: int = 1,
    progress: Progress | None = None,
) -> None:
    summary = _with_key_frames(summary)
    origin = replace(origin, settings={**_settings(summary, compared), **origin.settings})
    report = Report(title, summary, origin)
    if compared:
        report = _with_views(report, compared, workers, progress)
    page = report_html(report).encode(errors="backslashreplace")
    with replacing(path) as temporary:
        temporary.write_bytes(page)


def _with_key_frames(summary: Summary) -> Summary:
    if not summary.is_series or len(summary.key_frames):
        return summary
    count = min(max(len(summary.names) // _STEPS_A_FRAME, 1), _KEY_FRAMES)
    key_frames, run = best_runs(summary.table.values, count)
    return replace(summary, key_frames=key_frames, run=run)


def _settings(summary: Summary, compared: Compared | None) -> dict[str, str]:
    settings = {"Distance": summary.table.metric or "not recorded"}
    if compared:
        trees, options = compared.trees, compared.options
        sizes, removed = [len(tree) for tree in trees], [t.removed_persistence for t in trees]
        settings["Distance"] = f"{options.metric}, with a search limit of {options.search_limit:,}"
        if options.maximum_move:
            settings["Distance"] += f" and a maximum move of {options.maximum_move:g}"
        settings["Trees"] = (
            f"{trees[0].tree_type} trees of {min(sizes):,}"
            + f" to {max(sizes):,}" * (max(sizes) > min(sizes))
            + " nodes"
            + ", scaled to the range 0 to 1" * trees[0].is_normalized
            + f", simplified by a persistence of up to {max(removed):.4g}" * any(removed)
        )
    return {**settings, "Clusters": f"hierarchical, with {summary.linkage} linkage"}


def _with_views(
    report: Report, compared: Compared, workers: int, progress: Progress | None
) -> Report:
    summary, count = report.summary, len(compared.trees)
    detail, pairs = Detail.for_members(count), chosen_pairs(summary)

    def shared(work: Callable[[Any], Any], tasks: Sequence[Any], before: int, **pace: Any) -> Any:
        with closing(share_out(work, tasks, workers, **pace)) as finished:
            for done, result in finished:
                if progress:
                    progress(before + done + 1, count + 1 + len(pairs))
                yield result

    found = list(shared(partial(_field, compared, detail), range(count), 0))
    if reasons := [one for one in found if isinstance(one, str)]:
        warn(f"The report leaves out {len(reasons)} of the fields. {reasons[0]}")
    fields = [None if isinstance(one, str) else one for one in found]
    # The plates take long, so one worker starts on them while the others share the pairs.
    work = partial(_pair_or_plates, compared, summary, fields, detail)
    plates, *views = shared(work, [None, *pairs], count, seconds=2 * WORTH_PROCESSES)
    return replace(
        report,
        trees=[tree_view(tree, detail) for tree in compared.trees],
        fields=[field.picture if field else None for field in fields],
        pairs=dict(zip(pairs, views)),
        plates=plates,
    )


def _field(compared: Compared, detail: Detail, member: int) -> FieldView | str | None:
    """None for a tree alone, and the reason if its field cannot be shown."""
    try:
        arcs = compared.segmented(member) if compared.segmented else None
        if arcs is None or arcs.segmentation is None:
            return None
        from ..regions import flat_field  # it needs VTK, as the fields do

        tree, size = compared.trees[member], np.ptp(arcs.segmentation.box, axis=0)
        flat = flat_field(tree, arcs, detail.longest_side(size))
        return field_view(tree, flat, detail, is_flat=not size.all())
    except InputError as error:
        if compared.fields_required:
            raise
        return str(error)


def _pair_or_plates(
    compared: Compared,
    summary: Summary,
    fields: Sequence[FieldView | None],
    detail: Detail,
    pair: Pair | None,
) -> Json | list[Plate]:
    if pair is None:
        return plates_of(summary, compared, with_field=fields[-1] is not None)
    first, second = pair
    result = distance_with(compared.trees[first], compared.trees[second], compared.options)
    known, inexact = summary.table.values[pair], summary.table.inexact_pairs
    may_be_bound = inexact is not None and inexact[first] and inexact[second]
    if known < result.lower * (1 - _ROUNDING) or (
        known > result.value * (1 + _ROUNDING) and not may_be_bound
    ):
        raise InputError(
            f"The matrix has {known:.6g} from {summary.names[first]!r} to "
            f"{summary.names[second]!r}, but their trees are {result.value:.6g} apart. Give the "
            "trees as they were compared, in order, and the same metric and maximum_move."
        )
    return pair_view(result, [fields[first], fields[second]], detail)
