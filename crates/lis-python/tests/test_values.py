"""Every kind of input in memory, against brute force."""

import array
import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import liskit
from reference import ORDERS, brute_force


def each(convert):
    return lambda values: [None if value is None else convert(value) for value in values]


def masked(dtype):
    def make(values):
        data = np.array([value or 0 for value in values], np.int64).astype(dtype)
        return np.ma.masked_array(data, [value is None for value in values])

    return make


def packed(values):
    records = np.zeros(len(values), [("pad", "u1"), ("value", "i8")])
    records["value"] = values
    return records["value"]


def chunked(values, kind):
    whole = pa.array([0, *values], pa.int64()).cast(kind)[1:]
    return pa.chunked_array([whole[:3], whole[3:3], whole[3:]], kind)


letters = each(lambda value: chr(0x7A + value) * 9)
days = each(lambda value: datetime.date(1, 1, 1) + datetime.timedelta(value * 99_999))
decimals = each(lambda value: Decimal(value) / 4)
# Categories whose own order is not that of their names.
GRADES = [str(99 - value) for value in range(20)]
grades = each(GRADES.__getitem__)

# Each makes a column that compares as a list of numbers from 0 to 19 does.
WHOLE = {
    **{
        dtype: lambda values, dtype=dtype: np.array(values, np.int64).astype(dtype)
        for dtype in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 g >i4 >f8 >u8 >M8[s] M8[Y] m8[ps]".split()
    },
    "reversed": lambda values: np.array(values[::-1], np.int64)[::-1],
    "column of a matrix": lambda values: np.array([values, values]).T.copy()[:, 1],
    "unaligned": packed,
    "unicode": lambda values: np.array(letters(values), str),
    "bytes": lambda values: np.array([bytes([200 + value]) for value in values], bytes),
    "array": lambda values: array.array("h", values),
    "generator": lambda values: (value for value in values),
    "index": pd.Index,
}
WITH_GAPS = {
    "list": list,
    "big integers": each(lambda value: 2**200 + value),
    "ints and floats": each(lambda value: 2**53 + value if value % 2 else float(2**53 + value)),
    "NumPy scalars": each(lambda value: (np.uint64 if value % 2 else np.int64)(2**62 + value)),
    "fractions": each(lambda value: Fraction(value, 7)),
    "tuples": each(lambda value: divmod(value, 3)),
    "strings": letters,
    "dates": days,
    "NaN": lambda values: np.array(values, float),
    "NaT": lambda values: np.array(days(values), "M8[D]"),
    "objects": lambda values: np.array(decimals(values), object),
    **{f"masked {dtype}": masked(dtype) for dtype in ["i2", ">f4", "M8[us]", "g"]},
    "pandas Int64": lambda values: pd.Series(each(lambda v: 2**62 + v)(values), dtype="Int64"),
    "pandas str": lambda values: pd.Series(letters(values), dtype="string"),
    "pandas zoned": lambda values: pd.Series(pd.to_datetime(values, unit="D", utc=True)),
    "pandas ordered": lambda values: pd.Series(pd.Categorical(grades(values), GRADES, True)),
    "pandas unordered": lambda values: pd.Series(letters(values), dtype="category"),
    "polars floats": lambda values: pl.Series(values, dtype=pl.Float32),
    "polars strings": lambda values: pl.Series(letters(values), dtype=pl.String),
    "polars enum": lambda values: pl.Series(grades(values), dtype=pl.Enum(GRADES)),
    "polars categories": lambda values: pl.Series(letters(values), dtype=pl.Categorical),
    "polars Int128": lambda values: pl.Series(values, dtype=pl.Int128),
    **{
        f"Arrow {kind}": lambda values, kind=kind: chunked(values, kind)
        for kind in [pa.uint8(), pa.float64(), pa.timestamp("s"), pa.decimal128(38, 3)]
    },
    "Arrow dates": lambda values: pa.array(days(values), pa.date32()),
    "Arrow dictionary": lambda values: pa.array(letters(values), pa.string()).dictionary_encode(),
}


@pytest.mark.parametrize("kind", [*WHOLE, *WITH_GAPS])
def test_every_kind_of_column_matches_brute_force(kind):
    rng, make = np.random.default_rng(1), (WHOLE | WITH_GAPS)[kind]
    for size, order in zip([0, 1, 2, 40, 40, 40, 40], [*ORDERS, *ORDERS], strict=False):
        values = rng.integers(20, size=size).tolist()
        if kind in WITH_GAPS:
            values = [None if rng.random() < 0.2 else value for value in values]
        expected = brute_force(values, order)
        assert liskit.length(make(values), order) == expected
        assert liskit.exact(make(values), order=order).missing == values.count(None)
        chain = liskit.indices(make(values), order).tolist()
        assert chain == sorted(chain)
        assert len(chain) == brute_force([values[row] for row in chain], order) == expected
        others = [row for row, it in enumerate(values) if it is not None and row not in chain]
        assert liskit.outliers(make(values), order=order).tolist() == others


def test_booleans_have_an_order():
    flags = [True, False, False, True]
    for values in [flags, np.array(flags), pa.array(flags), pl.Series(flags), pd.array(flags)]:
        assert liskit.length(values, "asc") == 3


def test_long_columns_agree_however_they_are_stored():
    values = np.arange(300_000) + np.random.default_rng(2).integers(50, size=300_000)
    length, sampled = liskit.length(values), liskit.estimate(values, budget=20_000)
    assert sampled.lower <= length <= sampled.upper and not sampled.exact
    pieces = pa.chunked_array(np.array_split(values, 7))
    for other in [values.astype(">i4"), pieces, pl.Series(values), values.astype("M8[ms]")]:
        assert liskit.length(other) == length
        found = liskit.estimate(other, budget=20_000)
        assert (found.lower, found.upper) == (sampled.lower, sampled.upper)
    assert np.array_equal(liskit.indices(pieces), liskit.indices(values))
    text = liskit.estimate(pa.array(np.char.zfill(values.astype(str), 7)), budget=20_000)
    assert 0 < text.lower <= length <= text.upper


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame, pa.table])
def test_frames_have_keys_and_groups(frame):
    days = [datetime.date(2024, 1, day) for day in (1, 2, 1, 2)]
    data = frame({"day": days, "at": [1, 9, 2, 8], "year": [1, 1, 2, 2]})
    assert liskit.exact(data, "at").lis == liskit.exact(data, 1).lis == 3
    assert liskit.exact(data, ["year", "at"]).lis == 4
    [worst] = liskit.exact(data, "at", group_by="day").worst_groups
    assert worst["group"][0].startswith("2024-01-02")
    assert [it["lis"] for it in liskit.exact(data).columns] == [2, 3, 2]


def test_a_column_without_an_order_hinders_no_other():
    data = pa.table({"at": [1, 2], "tags": [[1], [2]]})
    assert liskit.exact(data, "at").lis == 2
    with pytest.warns(liskit.InputWarning, match="'tags' is left out"):
        assert liskit.exact(data).lis == 2
    with pytest.raises(TypeError):
        liskit.exact(data, "tags")


def test_the_columns_of_a_matrix_go_by_index():
    matrix = np.asfortranarray([[1, 3], [2, 2], [3, 1]])
    assert [liskit.exact(matrix, column).lis for column in (0, 1)] == [3, 1]


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ([1, "a"], TypeError),
        ([{1}, {2}], TypeError),
        ({1, 2}, TypeError),
        (np.array([1j]), TypeError),
        (7, TypeError),
        (np.zeros((2, 2)), ValueError),
        (np.zeros((2, 2, 2)), ValueError),
        ({"a": [1], "b": [1, 2]}, ValueError),
    ],
)
def test_what_is_no_column_is_refused(values, error):
    with pytest.raises(error):
        liskit.length(values)
