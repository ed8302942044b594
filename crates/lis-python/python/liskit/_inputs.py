"""Telling paths from values."""

import os
import re
from typing import Any

# Whether strings name files is judged from this many of them.
_LOOKED_AT = 100


def paths_in(data: Any, *, strings_are_paths: bool | None) -> list[str] | None:
    """The paths and URLs that `data` stands for, or None if it is values.

    A list of plain strings may be either. Unless `strings_are_paths` says which, it is paths if one
    of them is a URL or exists, so that a misspelt name among them is an error and not a value.
    """
    if isinstance(data, str | os.PathLike):
        return [os.fsdecode(data)]
    if not (isinstance(data, list | tuple) and data):
        return None
    if not all(isinstance(item, str | os.PathLike) for item in data):
        return None
    head = data[:_LOOKED_AT]
    if strings_are_paths is None:
        strings_are_paths = any(is_url(str(item)) or os.path.exists(item) for item in head)
    if strings_are_paths or not all(isinstance(item, str) for item in head):
        return [os.fsdecode(item) for item in data]
    return None


def is_url(path: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9+.-]*://", path) is not None
