"""Users' names as text that can be drawn."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from ...datasets.text import text
from ...errors import warn

_FANCY = re.compile("bold|ital|obli|serif|mono|narrow|condensed|light|thin|emoji", re.IGNORECASE)


def shortened(name: str, longest: int = 28) -> str:
    half = longest // 2
    return name if len(name) <= longest else f"{name[: half - 2]}...{name[1 - half :]}"


def printable(words: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text(words))


def spelled(words: str, has_font: Callable[[str], bool]) -> str:
    """A letter that no installed font has is spelled as its code, so that names stay distinct."""
    words = printable(words)
    shown = "".join(one if has_font(one) else ascii(one)[1:-1] for one in words)
    if shown != words:
        warn(
            f"No installed font has all the letters of '{words}', so the picture shows their "
            "codes. Install one that has, such as Noto Sans CJK."
        )
    return shown


def plain_first(font_files: Iterable[str]) -> list[str]:
    """Upright fonts without serifs first, as they go best with the rest of the text."""
    return sorted(font_files, key=lambda one: (len(_FANCY.findall(one)), "Sans" not in one, one))
