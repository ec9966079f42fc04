"""A colour for each pair, which its two branches and its two regions share."""

from __future__ import annotations

from enum import IntEnum
from itertools import chain, cycle
from weakref import WeakKeyDictionary

import numpy as np

from ...distances.correspondence.branch_pairs import Matching
from ...tree.branches import Ints
from .marks import marks_of
from .roles import extents, featured, longest_pairs, pairs_by_branch, with_ancestors

ARRAY = "MatchingColor"


class Colour(IntEnum):
    #: White, like the background of the view.
    UNSEEN = -1
    CRITICAL = 0
    #: Text and axes have this colour too.
    UNMATCHED = 1
    SMALL = 2
    LINK = 3
    #: The root pair, whose region is all the background.
    ROOT = 4
    #: The first of the colours of partners.
    PARTNERS = 5


#: None is near the red of the critical pair, and the first ones differ most.
_HUES = ("2b83d6", "f2b01e", "1fa876", "9467d0", "3cc8de", "a3c62f", "9a6a3c", "e58fd2", "2c3f9e")
HUES = len(_HUES)
#: Partners past the hues take paler ones, as long as they span this share of the range.
_PALE_SHARE = 0.06
#: More colours than this are not told apart.
_MOST_COLOURED = 3 * HUES
#: With more pairs than this, the pale ones must also be longer than the distance. Shorter ones
#: could take almost any partner, and would crowd the drawing.
_MANY_PAIRS = 200


def _mixed(code: str, white: float = 0) -> tuple[float, ...]:
    return tuple(white + (1 - white) * part / 255 for part in bytes.fromhex(code))


#: A legend and a colour. All are opaque, since translucent geometry is not antialiased.
APPEARANCE: dict[int, tuple[str, tuple[float, ...]]] = {
    Colour.CRITICAL: ("sets the distance", _mixed("e8212e")),
    Colour.UNMATCHED: ("no partner", _mixed("24262e")),
    Colour.SMALL: ("small", _mixed("d9dce2")),
    Colour.LINK: ("link", _mixed("d2d2d2")),
    Colour.ROOT: ("root pair", _mixed("8793a6")),
    **{
        at: ("partners" if at == Colour.PARTNERS + 4 else " ", colour)
        for at, colour in enumerate(
            (_mixed(hue, white) for white in (0, 0.55) for hue in _HUES), Colour.PARTNERS
        )
    },
}


_CHOSEN: WeakKeyDictionary[Matching, Ints] = WeakKeyDictionary()


def pair_colours(matching: Matching) -> Ints:
    if matching not in _CHOSEN:
        _CHOSEN[matching] = _choose_colours(matching)
    return _CHOSEN[matching]


def _choose_colours(matching: Matching) -> Ints:
    """The longest pairs and the numbered ones get a colour.

    The first tree's most persistent features keep their hues, whatever they are compared with.
    """
    extent, shown = extents(matching), featured(matching)
    longest = longest_pairs(matching, _MOST_COLOURED + 1)
    least = max(_PALE_SHARE * extent[longest[0]], matching.cost * (len(extent) > _MANY_PAIRS))
    chosen = {at for rank, at in enumerate(longest) if rank <= HUES or extent[at] >= least}
    chosen = with_ancestors(
        matching, chosen.union(shown, (mark.pair for mark in marks_of(matching)))
    )
    colours = np.full(len(extent), Colour.SMALL, dtype=np.int64)
    colours[shown[:1]] = Colour.CRITICAL
    root = int(matching.first.parent.argmin())
    hues = {at: (at or root) - 1 for at in chosen if at != root and (at or root) <= HUES}
    spare = chain(sorted(set(range(HUES)) - set(hues.values())), cycle(range(HUES, 2 * HUES)))
    for at in sorted(chosen.difference(shown[:1]), key=lambda one: (-extent[one], one)):
        first, second = matching.pairs[at][:2]
        if first is None or second is None:
            colours[at] = Colour.UNMATCHED
        elif first == root:
            colours[at] = Colour.ROOT
        else:
            colours[at] = Colour.PARTNERS + (hues[at] if at in hues else next(spare))
    return colours


def colours_by_branch(matching: Matching, side: int) -> Ints:
    """With a last entry for the points of no branch."""
    return np.append(pair_colours(matching), Colour.UNSEEN)[pairs_by_branch(matching, side)]
