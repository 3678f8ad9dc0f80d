"""Fills in templates from tables of alternatives."""

import random
import re
from collections.abc import Callable, Mapping, Sequence

# What a `$name` may stand for: one of a list, or what a function gives.
Table = Mapping[str, Sequence[object] | Callable[[], object]]


def fill(template: str, table: Table, source: random.Random) -> str:
    """Replace each `$name` or `${name}`, and then those in what replaced it."""

    def replace(match: re.Match[str]) -> str:
        choices = table[match[1] or match[2]]
        return fill(str(choices() if callable(choices) else source.choice(choices)), table, source)

    return re.sub(r"\$(?:(\w+)|\{(\w+)})", replace, template)
