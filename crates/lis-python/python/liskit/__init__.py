"""How sorted is this column? Longest increasing subsequences, exactly or from a sample."""

from liskit._native import DynLis, __version__
from liskit._questions import chains, check, estimate, exact, indices, length, outliers
from liskit._result import InputWarning, Result

__all__ = [
    "DynLis",
    "InputWarning",
    "Result",
    "__version__",
    "chains",
    "check",
    "estimate",
    "exact",
    "indices",
    "length",
    "outliers",
]
