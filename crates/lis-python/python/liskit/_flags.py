"""Keyword arguments as the words of a command line, which the command's own parser then reads."""

import numbers
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from liskit import _native
from liskit._columns import Column

ColumnName = str | int | Sequence[str | int] | None

# The flags that only a sample has.
_SAMPLING = frozenset(
    "budget io_budget sample within lambda confidence seed method constants".split()
)


@dataclass(frozen=True)
class Settings:
    """All of a question but its input. It can be pickled, and so sent to another machine."""

    words: list[str]
    storage_options: list[tuple[str, str]] = field(repr=False)
    threads: int

    def about(self, paths: Sequence[str] = (), columns: Sequence[Column] = ()) -> _native.Question:
        return _native.Question(paths, columns, self.words, self.storage_options, self.threads)


def settings_of(column: ColumnName, flags: Mapping[str, Any], *, samples: bool) -> Settings:
    """`samples` tells whether the flags of a sample are allowed."""
    named = {name.removesuffix("_"): value for name, value in flags.items() if value is not None}
    stray = sorted(_SAMPLING.intersection(named))
    if stray and not samples:
        raise TypeError(f"{stray[0]} applies only to estimate and check")
    storage_options = [
        (name, str(value).lower() if isinstance(value, bool) else str(value))
        for name, value in named.pop("storage_options", {}).items()
        if value is not None
    ]
    threads = named.pop("threads", None)
    if threads is not None and operator.index(threads) < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    if column is not None:
        named["column"] = column
    words = [word for name, value in named.items() for word in _words(name, value)]
    return Settings(words, storage_options, threads or 0)


def names_in(value: Any) -> str:
    """A column, or several, as the command takes them."""
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _words(name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if name in ("column", "group_by"):
        return [f"{flag}={names_in(value)}"]
    if isinstance(value, bool | np.bool_):
        return [flag] if value else ["--no-header"] if name == "header" else []
    values = value if isinstance(value, list | tuple) else [value]
    return [f"{flag}={_text(each)}" for each in values]


def _text(value: Any) -> str:
    # `budget=1e6` is a float.
    is_whole = isinstance(value, numbers.Real) and float(value).is_integer()
    return str(int(value) if is_whole else value)
