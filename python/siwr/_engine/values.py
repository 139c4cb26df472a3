"""The values of a sketch's features in one state."""

from __future__ import annotations

import math
from collections.abc import Mapping

#: Each feature's value: a bool, a whole number, or `math.inf`.
Values = dict[str, bool | int | float]


def json_number(number: float | None) -> object:
    """JSON has no infinity, so it is the string "inf"."""
    return "inf" if number == math.inf else number


def json_values(values: Values) -> Mapping[str, object]:
    return {name: json_number(value) for name, value in values.items()}


def format_value(value: bool | int | float) -> str:
    return str(value).lower()


def format_values(values: Values) -> str:
    return ", ".join(f"{name} = {format_value(value)}" for name, value in values.items())
