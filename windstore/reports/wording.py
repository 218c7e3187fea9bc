"""Numbers, dates and lists as a report writes them, whatever the machine's locale."""

import math
from collections.abc import Sequence
from datetime import date

NOTHING = "–"
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def number(value: float | None, decimals: int = 0) -> str:
    if value is None or not math.isfinite(value):
        return NOTHING
    return f"{value:z,.{decimals}f}".replace("-", "−")


def percent(share: float | None, decimals: int = 0) -> str:
    return NOTHING if share is None or not math.isfinite(share) else f"{number(100 * share, decimals)}%"


def day(when: date | str) -> str:
    """`5 March 2024`, from a date or its ISO form."""
    when = date.fromisoformat(when) if isinstance(when, str) else when
    return f"{when.day} {MONTHS[when.month - 1]} {when.year}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
