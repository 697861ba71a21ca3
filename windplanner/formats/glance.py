"""Refuses a file that is far past a limit at a glance, before parsing it takes minutes and gigabytes."""

import re
from itertools import islice

from windplanner.model.errors import require

LINE_WITH_A_NUMBER = rb"(?m)^[^\n\d]*\d"
_ALLOWANCE = 2
"""A pattern also matches some things that do not count, so the exact limit is left to the reader."""


def check_count(content: bytes, pattern: bytes, what: str, limit: int) -> None:
    beyond = islice(re.finditer(pattern, content), _ALLOWANCE * limit, None)
    require(next(beyond, None) is None, past_limit(what, limit))


def past_limit(what: str, limit: int) -> str:
    return f"it has far more {what} than the limit of {limit:,}; keep only the part that you need"
