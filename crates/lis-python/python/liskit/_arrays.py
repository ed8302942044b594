"""NumPy arrays as storage that is read where it lies, a piece at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from liskit._native import Storage
from liskit._objects import array_of

# For each kind of dtype, the type that a piece is handed over in, and words for it. Times go as
# their counts of ticks, and strings as lists.
_KINDS: dict[str, tuple[type | None, str]] = {
    "b": (np.int64, "booleans"),
    "i": (np.int64, "{bits}-bit integers"),
    "u": (np.uint64, "{bits}-bit unsigned integers"),
    "f": (np.float64, "{bits}-bit floats"),
    "M": (np.int64, "timestamps ({name})"),
    "m": (np.int64, "durations ({name})"),
    "S": (None, "text, compared by bytes"),
    "U": (None, "text, compared by bytes"),
    "O": (None, "text, compared by bytes"),
}


def suits_kernels(values: object) -> bool:
    """Whether the exact kernels can read these values in place."""
    return (
        isinstance(values, np.ndarray)
        and not isinstance(values, np.ma.MaskedArray)
        and values.ndim == 1
        and values.flags.c_contiguous
        and values.flags.aligned
        and values.dtype.isnative
        and (values.dtype.kind in "iu" or values.dtype in (np.float32, np.float64))
    )


def storage_of_array(values: NDArray[Any], as_labels: bool) -> Storage:
    """`values` has one dimension, and may be masked."""
    # "T" is NumPy's string of any length, which may stand for a missing value.
    if values.dtype.kind in "OT":
        return storage_of_objects(values.tolist(), as_labels)
    if values.dtype.kind == "f" and values.dtype.itemsize > 8:
        ranks = np.unique(np.ma.getdata(values), return_inverse=True)[1]
        missing = np.ma.getmaskarray(values) | np.isnan(np.ma.getdata(values))
        return storage_in_place(np.ma.masked_array(ranks, missing), False, "long doubles, by rank")
    return storage_in_place(values, as_labels)


def storage_of_objects(objects: list[Any], as_labels: bool) -> Storage:
    values, words = array_of(objects, as_labels)
    return storage_in_place(values, as_labels, words)


def storage_in_place(values: NDArray[Any], as_labels: bool, words: str | None = None) -> Storage:
    """Objects among `values` must be strings. `words` say what they are, if the dtype does not."""
    dtype = values.dtype
    if dtype.kind not in _KINDS:
        raise TypeError(f"values of the type {dtype} have no order")
    piece_type, template = _KINDS[dtype.kind]
    data, mask = np.asarray(np.ma.getdata(values)), np.ma.getmask(values)

    def fetch(starts: NDArray[np.int64], stops: NDArray[np.int64]) -> tuple[object, Any]:
        rows = slice(starts[0], stops[0]) if len(starts) == 1 else _rows_in(starts, stops)
        piece = data[rows]
        missing = np.isnat(piece) if dtype.kind in "Mm" else None
        if mask is not np.ma.nomask:
            masked = np.asarray(mask)[rows]
            missing = masked if missing is None else missing | masked
        gaps = np.empty(0, np.intp)
        if missing is not None and missing.any():
            piece, gaps = piece[~missing], np.flatnonzero(missing)
        if as_labels and dtype.kind in "Mm":
            return list(map(str, piece)), gaps
        if piece_type is None:
            return piece.tolist(), gaps
        return np.require(piece, piece_type, ["C", "A"]), gaps

    return Storage.of_function(
        fetch, words or template.format(bits=8 * dtype.itemsize, name=dtype.name)
    )


def _rows_in(starts: NDArray[np.int64], stops: NDArray[np.int64]) -> NDArray[np.int64]:
    """The rows of the spans, end to end."""
    lengths = stops - starts
    rows: NDArray[np.int64] = np.repeat(stops - np.cumsum(lengths), lengths)
    return rows + np.arange(len(rows))
