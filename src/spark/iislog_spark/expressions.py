"""Pieces of SQL. Text says these more briefly than Column objects, and in Spark 3.3 try_cast exists only there."""

from __future__ import annotations

from pyspark.sql import DataFrame
from pyspark.sql import functions as F


def regex(pattern: str) -> str:
    return "'" + pattern.replace("\\", "\\\\") + "'"


def matching(value: str, pattern: str, as_type: str) -> str:
    return f"try_cast(CASE WHEN {value} RLIKE {regex('^(?:' + pattern + ')$')} THEN {value} END AS {as_type})"


def present(value: str) -> str:
    return f"CASE WHEN {value} NOT IN ('-', '') THEN {value} END"


def not_a(kind: str, value: str) -> str:
    cut = f"IF(length({value}) > 40, concat(left({value}, 20), '…', right({value}, 19)), {value})"
    return f"concat('\"', {cut}, '\" is not a {kind}.')"


def adding(frame: DataFrame, **expressions: str) -> DataFrame:
    kept = [F.col(f"`{name}`") for name in frame.columns if name not in expressions]
    return frame.select(*kept, *(F.expr(expression).alias(name) for name, expression in expressions.items()))
