"""What a question gives back."""

import json
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from liskit import _native


class InputWarning(UserWarning):
    """A reader guessed at something in the input, or skipped part of it."""


def warn(notes: Iterable[str], stacklevel: int) -> None:
    """`stacklevel` counts from the caller of this function."""
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=stacklevel + 1)


class Result:
    """An answer. Its attributes are the fields that the `lis` command prints with `--json`.

    It prints as the command does, and that of `exact` or `estimate` draws itself in a notebook.
    """

    def __init__(
        self, outcome: _native.Outcome, redraw: Callable[[], _native.Outcome] | None = None
    ) -> None:
        self._fields: dict[str, Any] = json.loads(outcome.json)
        if "chains" in self._fields:
            self._fields["chains"] = [np.array(rows, np.int64) for rows in self._fields["chains"]]
        self._text = outcome.text.rstrip("\n")
        self._svg = outcome.svg
        self._redraw = redraw if self._svg is None else None
        self.hints: list[str] = outcome.hints
        self.notes: list[str] = outcome.notes

    def to_dict(self) -> dict[str, Any]:
        """The fields by name."""
        return dict(self._fields)

    def svg(self) -> str | None:
        """A picture of the values and the chain, or None for several columns or groups.

        Unless the result was made with `plot=True`, the first call reads the input again. It gives
        None if that no longer has the same answer.
        """
        if self._redraw is not None and not {"columns", "groups"} & self._fields.keys():
            again = self._redraw()
            self._svg = again.svg if json.loads(again.json) == self._fields else None
        self._redraw = None
        return self._svg

    def _repr_svg_(self) -> str | None:
        return self.svg()

    def __getattr__(self, name: str) -> Any:
        fields = self.__dict__.get("_fields", {})
        if name in fields:
            return fields[name]
        raise AttributeError(f"this result has no {name!r}; it has {', '.join(fields)}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __bool__(self) -> bool:
        """That of a check is whether it passed. Any other result is true."""
        return bool(self._fields.get("passed", True))

    def __getstate__(self) -> dict[str, Any]:
        # A pickle holds the answer, and not the input.
        return self.__dict__ | {"_redraw": None}

    def __repr__(self) -> str:
        return self._text
