"""Results that show themselves in a notebook."""

from __future__ import annotations

from collections.abc import Iterable

from ._engine import Json


class Grades(list[dict[str, Json]]):
    """One dict per time, as `bridge-lab grade --json` prints them. Printing the list gives the table for people."""

    def __init__(self, grades: Iterable[dict[str, Json]], text: str) -> None:
        super().__init__(grades)
        self.text = text

    def __repr__(self) -> str:
        return self.text


class Figure:
    """A picture of a bridge. `data` holds the bytes of its file, and `format` is "svg" or "png"."""

    def __init__(self, data: bytes, format: str) -> None:
        self.data = data
        self.format = format

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None
