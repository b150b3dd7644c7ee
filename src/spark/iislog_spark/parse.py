"""Parses each line by its framing."""

from __future__ import annotations

from functools import reduce
from typing import Callable

from pyspark.sql import DataFrame

from .delimited import parse_delimited
from .formats import PADDING
from .parsed import Parsed
from .records import parse_records
from .sql import adding, literal, one_of
from .survey import ANY_JSON, Survey
from .w3c import parse_w3c

PARSERS = {"w3c": parse_w3c, "table": parse_delimited, "json": parse_records}


def parse(found: Survey, select: Callable[[Parsed], DataFrame]) -> DataFrame:
    """`select` takes what is wanted from each framing's lines."""
    # `trim` walks all of a text.
    is_padded = " OR ".join(f"{end}(value, {literal(each)})" for end in ("startswith", "endswith") for each in PADDING)
    text = f"IF({is_padded}, trim(BOTH {literal(PADDING)} FROM value), value)"
    lines, framings = found.placed_lines(), found.by_framing()
    parts = []
    for framing, layouts in framings.items():
        own = (
            lines.where(one_of("layout", [ANY_JSON] if framing == "json" else layouts.numbered))
            if found.unread or len(framings) > 1
            else lines
        )
        parts.append(select(PARSERS[framing](adding(own, text=text), layouts)))
    return reduce(lambda one, other: one.unionByName(other, allowMissingColumns=True), parts)
