"""What answers are held to: brute force, the command, and the manual."""

import json
import operator
import re
import subprocess
import sys
from pathlib import Path

ORDERS = {
    "increasing": operator.lt,
    "decreasing": operator.gt,
    "non-decreasing": operator.le,
    "non-increasing": operator.ge,
}


def brute_force(values, order="increasing"):
    """The quadratic dynamic program. None is missing."""
    present, ends = [value for value in values if value is not None], []
    for value in present:
        before = [n for n, other in zip(ends, present, strict=False) if ORDERS[order](other, value)]
        ends.append(1 + max(before, default=0))
    return max(ends, default=0)


def command(*arguments):
    """What `lis ARGUMENTS --json` prints."""
    words = [sys.executable, "-m", "liskit", *map(str, arguments), "--json"]
    return json.loads(subprocess.check_output(words))


def run_examples(page, **names):
    """Runs a page's Python blocks in order, in one namespace."""
    path = Path(__file__).parents[3] / page
    blocks = re.findall(r"^```python\n(.*?)^```", path.read_text(), re.DOTALL | re.MULTILINE)
    assert blocks
    for block in blocks:
        exec(compile(block, page, "exec"), names)
