"""Names as text that every output can hold."""

from __future__ import annotations


def text(value: str | bytes) -> str:
    """VTK hands out what is not UTF-8 as bytes, and takes only what is."""
    raw = value if isinstance(value, bytes) else value.encode(errors="surrogateescape")
    return raw.decode(errors="backslashreplace")
