"""Errors by status and resource, each with a few of its lines."""

from __future__ import annotations

from pyspark.sql import DataFrame, Row, Window
from pyspark.sql import functions as F

from .expressions import adding
from .layouts import Json

MAX_ERROR_GROUPS = 10_000
SAMPLED_GROUPS = 200
SAMPLES_PER_GROUP = 5


def with_handshakes(entries: DataFrame, has_users: bool) -> DataFrame:
    """A 401 challenge after which the same client is soon let in is a step of a Windows sign-in."""
    is_let_in = "coalesce(status, 0) <> 401" + (" AND user IS NOT NULL" if has_users else "")
    following = f"last(IF({is_let_in}, struct(seconds, resource), NULL), true) OVER (PARTITION BY client ORDER BY file_number DESC, line DESC)"
    asks = "status = 401 AND user IS NULL AND coalesce(substatus, 0) <= 2 AND coalesce(win32, '0') IN ('0', '5', '2148074254')"
    soon = "next IS NOT NULL AND abs(coalesce(next.seconds, 0) - coalesce(seconds, 0)) <= 120"
    same = "true" if has_users else "next.resource <=> resource"
    return adding(adding(entries, next=following), handshake=f"coalesce({asks} AND {soon} AND {same}, false)")


def error_groups(entries: DataFrame, totals: Row) -> tuple[list[Json], int]:
    """5xx first, then the most frequent. Also returns how many errors are handshakes."""
    marked = (
        with_handshakes(entries, totals.users > 0)
        if totals.challenges
        else entries.withColumn("handshake", F.lit(False))
    )
    errors = marked.where("is_error").persist()
    keys = ["status", "substatus", "resource", "reason"]
    nth = F.row_number().over(Window.partitionBy(*keys).orderBy("file_number", "line"))
    groups = (
        errors.withColumn("nth", nth)
        .groupBy(*keys)
        .agg(
            F.sum("weight").alias("count"),
            F.expr("count_if(handshake) AS handshakes"),
            F.expr("IF(min(coalesce(win32, '')) = max(coalesce(win32, '')), min(win32), NULL) AS win32"),
            F.expr(
                f"array_sort(collect_list(IF(nth <= {SAMPLES_PER_GROUP}, struct(file_number, line, file, left(text, 2000) AS text), NULL))) AS samples"
            ),
        )
        .orderBy(
            F.expr("coalesce(status, 0) < 500"),
            F.desc("count"),
            F.asc_nulls_last("status"),
            F.asc_nulls_last("resource"),
            "samples",
        )
    )
    listed = [group.asDict() for group in groups.limit(MAX_ERROR_GROUPS + 1).collect()]
    for index, group in enumerate(listed):
        samples = [{"file": each.file, "line": each.line, "text": each.text} for each in group["samples"]]
        group["first"] = {"file": samples[0]["file"], "line": samples[0]["line"]}
        group["samples"] = samples if index < SAMPLED_GROUPS else samples[:1]
    handshakes = errors.where("handshake").count() if totals.challenges else 0
    errors.unpersist()
    return listed, handshakes
