"""Pieces of SQL. Text says these more briefly than Column objects, and in Spark 3.3 try_cast exists only there."""

from __future__ import annotations

import re
from typing import Iterable, Union

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

Constant = Union[str, float, bool]

NO_TEXT = "CAST(NULL AS STRING)"


def literal(value: Constant) -> str:
    """Any but the plainest text goes in as bytes, so that no setting makes Spark read it as escapes or variables."""
    if isinstance(value, str):
        is_plain = re.fullmatch(r"[\w ./:,@-]*", value, re.ASCII)
        return f"'{value}'" if is_plain else f"CAST(X'{value.encode(errors='replace').hex()}' AS STRING)"
    return f"double('{value!r}')" if isinstance(value, float) else str(value)


def one_of(value: str, options: Iterable[Constant]) -> str:
    listed = ", ".join(map(literal, options))
    return f"{value} IN ({listed})" if listed else "false"


def any_of(tests: Iterable[str]) -> str:
    return " OR ".join(tests) or "false"


def first_of(values: Iterable[str]) -> str:
    known = [value for value in dict.fromkeys(values) if value != NO_TEXT] or [NO_TEXT]
    return known[0] if len(known) == 1 else f"coalesce({', '.join(known)})"


def present(value: str) -> str:
    return value if value == NO_TEXT else f"CASE WHEN {value} NOT IN ('-', '') THEN {value} END"


def cut(text: str, length: int) -> str:
    """`left` alone walks all of a short text, twice."""
    return f"IF(octet_length({text}) > {length}, left({text}, {length}), {text})"


def fits(value: str, pattern: str) -> str:
    return f"{value} RLIKE {literal(pattern)}"


def extracted(value: str, pattern: str) -> str:
    """The pattern's first group, or no text."""
    return f"regexp_extract({value}, {literal(pattern)}, 1)"


def replaced(value: str, pattern: str, replacement: str) -> str:
    return f"regexp_replace({value}, {literal(pattern)}, {literal(replacement)})"


def adding(frame: DataFrame, **expressions: str) -> DataFrame:
    """A column of the same name is replaced."""
    return frame.withColumns({name: F.expr(expression) for name, expression in expressions.items()})


def rows_where(frame: DataFrame, test: str) -> DataFrame:
    """Spark would push a plain filter below the parsing, and then parse each row several times over."""
    return frame.selectExpr("*", f"explode(IF({test}, array(0), NULL)) AS `own row`").drop("own row")


def apart(frame: DataFrame, *columns: str) -> DataFrame:
    """
    The same rows, with only these columns. Spark puts the code that follows in a method of its own: the JVM never
    compiles one of over 8,000 bytes, and takes three times as long over it.
    """
    return frame.selectExpr(f"inline(array(struct({', '.join(columns)})))")
