"""Arrays, lists and data frames as named columns.

pandas, polars and pyarrow are looked for among the modules that are loaded: whoever has one of
their objects has imported them.
"""

import functools
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any

import numpy as np

from liskit._arrays import storage_in_place, storage_of_array, storage_of_objects
from liskit._native import Storage

# A name, the number of rows, and a function that makes the storage when it is first needed.
Column = tuple[str, int, Callable[[], Storage]]


def columns_of(data: Any, group_by: str | None = None) -> list[Column]:
    """Nothing is converted until a column is read."""
    named = [(str(name), _one_dimensional(values)) for name, values in _split(data)]
    if not named:
        raise ValueError("there are no columns")
    groups = [group_by]
    if group_by is not None and all(name != group_by for name, _ in named):
        groups = [name.strip() for name in group_by.split(",")]
    return [
        (name, len(values), functools.cache(functools.partial(_storage, values, name in groups)))
        for name, values in named
    ]


def _is(value: object, module: str, *classes: str) -> bool:
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))


def _split(data: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(data, Mapping) or _is(data, "pandas", "DataFrame"):
        return list(data.items())
    if _is(data, "pandas", "Series", "Index") or _is(data, "polars", "Series"):
        return [(0 if data.name in (None, "") else data.name, data)]
    if _is(data, "polars", "DataFrame"):
        return [(series.name, series) for series in data.get_columns()]
    if _is(data, "polars", "LazyFrame"):
        raise TypeError("a LazyFrame has no values yet; collect it, or give the path of its files")
    if type(data).__module__.startswith("pyspark."):
        raise TypeError("use liskit.spark for a Spark DataFrame")
    if _is(data, "pyarrow", "Table", "RecordBatch"):
        return zip(data.schema.names, data.columns, strict=True)
    if _is(data, "pyarrow", "Array", "ChunkedArray"):
        return [(0, data)]
    if hasattr(data, "__arrow_c_stream__"):
        import pyarrow

        return _split(pyarrow.table(data))
    if isinstance(data, np.ndarray) and data.dtype.names:
        return [(name, data[name]) for name in data.dtype.names]
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return enumerate(data.T if isinstance(data, np.ma.MaskedArray) else np.asarray(data).T)
    return [(0, data)]


def _one_dimensional(values: Any) -> Any:
    """Something that `_storage` takes, and that has a length."""
    if _is(values, "pandas", "Series", "Index") or isinstance(values, list):
        return values
    if _is(values, "pandas.api.extensions", "ExtensionArray"):
        return sys.modules["pandas"].Series(values, copy=False)
    if hasattr(values, "__arrow_c_array__") or hasattr(values, "__arrow_c_stream__"):
        return values
    if hasattr(values, "__array__") or isinstance(values, memoryview):
        values = np.asanyarray(values)
        if values.ndim != 1:
            raise ValueError(f"a column has one dimension, and this array has {values.ndim}")
        return values
    if isinstance(values, Set | str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"a value of the type {type(values).__name__} is not a column")
    return list(values)


def _storage(values: Any, as_labels: bool) -> Storage:
    """With `as_labels` the values name groups, and are kept in the form that prints best."""
    if isinstance(values, list):
        return storage_of_objects(values, as_labels)
    if isinstance(values, np.ndarray):
        return storage_of_array(values, as_labels)
    if _is(values, "pandas", "Series", "Index"):
        return _of_pandas(values, as_labels)
    if _is(values, "polars", "Series"):
        # Arrow has no type for these.
        if str(values.dtype) in ("Int128", "UInt128", "Object"):
            return storage_of_objects(values.to_list(), as_labels)
        return Storage.of_arrow(values.to_frame(), f"polars {values.dtype}", as_labels)
    if _is(values, "pyarrow", "Array", "ChunkedArray"):
        table = sys.modules["pyarrow"].table({"values": values})
        return Storage.of_arrow(table, f"Arrow {values.type}", as_labels)
    return Storage.of_arrow(values, "Arrow values", as_labels)


def _of_pandas(series: Any, as_labels: bool) -> Storage:
    if isinstance(series.dtype, np.dtype):
        return storage_of_array(series.to_numpy(), as_labels)
    array, dtype = series.array, series.dtype
    if _is(dtype, "pandas", "DatetimeTZDtype") and not as_labels:
        return storage_of_array(array.tz_convert(None).to_numpy(), as_labels)
    if _is(dtype, "pandas", "CategoricalDtype") and dtype.ordered and not as_labels:
        return storage_in_place(np.ma.masked_less(array.codes, 0), False, "ordered categories")
    if _is(array, "pandas.arrays", "ArrowExtensionArray"):
        return _storage(array.__arrow_array__(), as_labels)
    if _is(array, "pandas.arrays", "IntegerArray", "FloatingArray", "BooleanArray"):
        values = array.to_numpy(dtype.numpy_dtype, na_value=0)
        return storage_of_array(np.ma.masked_array(values, array.isna()), as_labels)
    return storage_of_objects(series.tolist(), as_labels)
