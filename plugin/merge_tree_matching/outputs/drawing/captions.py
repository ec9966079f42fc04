"""The words around a drawn matching: its heading, the trees' names, the sentences and the key."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

from ...distances.correspondence.branch_pairs import Matching
from ...distances.correspondence.explanation import rounded
from ...distances.distance import Distance
from .colours import Colour
from .names import printable

_LONGEST_NAME = 30
#: A line may break at a space, but not within a place.
_WORD = re.compile(r"(?:\([-+\de., ]+\)|\S)+")


def heading(result: Distance | Matching) -> str:
    """With whatever makes the number differ from the plain distance of the two fields."""
    matching = matching_of(result)
    trees = matching.first.tree, matching.second.tree
    notes = ["normalized"] * all(tree.is_normalized for tree in trees)
    notes += ["simplified"] * any(tree.removed_persistence for tree in trees)
    if isinstance(result, Matching):
        title = f"A matching of cost {rounded(result.cost, 0)}"
    else:
        gap = result.value - result.lower
        value = rounded(result.value, gap)
        if not result.exact:
            value = f"between {rounded(result.lower, gap)} and {value}"
            notes.insert(0, "not exact")
        if result.maximum_move:
            notes.append(f"maximum move {rounded(result.maximum_move, 0)}")
        title = f"{result.metric.capitalize()} distance {value}"
    return title + f" ({', '.join(notes)})" * bool(notes)


def _is_a_bound(result: Distance | Matching) -> bool:
    return isinstance(result, Distance) and not result.exact


def matching_of(result: Distance | Matching) -> Matching:
    return result if isinstance(result, Matching) else result.matching


def shown_names(matching: Matching) -> list[str]:
    """Of a long name, the part around the place where the two begin to differ."""
    names = [printable(bdt.tree.name) for bdt in (matching.first, matching.second)]
    alike = [one == other for one, other in zip(*names)]
    middle, shown = [*alike, False].index(False), []
    for name, ordinal in zip(names, ["first", "second"]):
        start = max(0, min(middle - _LONGEST_NAME // 2, len(name) - _LONGEST_NAME))
        end = start + _LONGEST_NAME
        before, after = (cut if len(cut) <= 3 else "..." for cut in (name[:start], name[end:]))
        own = before + name[start:end] + after
        shown.append(own + f" ({ordinal})" * (names[0] == names[1]) if own else f"{ordinal} tree")
    return shown


def explanation(result: Distance | Matching) -> str:
    """The sentence on what is drawn in red."""
    matching = matching_of(result)
    said = _with_shown_names(matching, matching.explain())
    return f"In the best matching found, {_continued(said)}" if _is_a_bound(result) else said


def sentences(result: Distance | Matching, most: int) -> list[tuple[int, str]]:
    """The first differences with their numbers; and with 0, the `explanation` if it is not one."""
    matching = matching_of(result)
    rows = matching.differences(most)["Description"].tolist()
    said = [(number, _with_shown_names(matching, row)) for number, row in enumerate(rows, 1)]
    if not rows:
        return [(0, explanation(result))]
    if rows[0] == matching.explain():
        return [(1, explanation(result)), *said[1:]]
    return [said[0], (0, f"As drawn in red: {_continued(explanation(result))}"), *said[1:]]


def _continued(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _with_shown_names(matching: Matching, sentence: str) -> str:
    for bdt, name in zip([matching.first, matching.second], shown_names(matching)):
        sentence = sentence.replace(f"'{bdt.tree.name}'", f"'{name}'")
    return sentence


def key_entries(result: Distance | Matching, used: Collection[int]) -> list[tuple[str, list[int]]]:
    """What the colours in use stand for."""
    partners = sorted(one for one in used if one >= Colour.PARTNERS)[:3]
    entries: list[tuple[str, list[int]]] = [
        ("sets the upper bound" if _is_a_bound(result) else "sets the distance", [Colour.CRITICAL]),
        ("partners share a colour", partners),
        ("no partner", [Colour.UNMATCHED]),
        ("small", [Colour.SMALL]),
    ]
    return [(words, colours) for words, colours in entries if any(one in used for one in colours)]


def wrapped(words: str, room: float, width_of: Callable[[str], float]) -> list[str]:
    rows, taken, space = [""], 0.0, width_of("n n") - width_of("nn")
    for word in _WORD.findall(words):
        width = width_of(word)
        if rows[-1] and taken + width > room:
            rows, taken = [*rows, ""], 0.0
        rows[-1], taken = f"{rows[-1]} {word}".strip(), taken + width + space
    return rows
