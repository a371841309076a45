"""The command line's words as numbers, and its warnings."""

from __future__ import annotations

import sys

from ..core.values import as_number


def number(word: str, option: str) -> float:
    """Return an option's value."""
    try:
        value: object = float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = word
    return as_number(value, option)


def numbers(words: str, option: str) -> list[float]:
    """Return an option's values, which commas separate."""
    return [number(word, option) for word in words.split(",")]


def warn(warning: str) -> None:
    """Print one, apart from the result."""
    print(f"Warning: {warning}", file=sys.stderr)
