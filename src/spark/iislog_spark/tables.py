"""The tables `requests` and `AverageTime`."""

from __future__ import annotations

import re
from collections import defaultdict

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

from .expressions import adding, present, regex
from .first_pass import Survey, survey
from .second_pass import parse

ID_SEGMENT = (
    r"(?<![^/])(?:\d+|\{?[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?|(?=[a-f]*\d)[0-9a-f]{8,}"
    r"|(?=(?:[a-z_]*\d){3})\w{16,}|\([a-z]\([^/.]*\)\))(?=$|[/.])"
)
RAISE_IF_UNREAD = (
    "IF(unread IS NULL, kind, string(raise_error(concat(file, ': the Spark job does not read ', unread))))"
)
SOURCE_TYPES = {
    **dict.fromkeys(["sc_status", "sc_substatus", "s_port", "c_port"], "INT"),
    **dict.fromkeys(["sc_win32_status", "sc_bytes", "cs_bytes"], "BIGINT"),
    **dict.fromkeys(["time_taken", "timetakenms"], "DOUBLE"),
    "date": "DATE",
}


def source_columns(found: Survey, taken: list[str]) -> list[Column]:
    """W3C fields in snake case, united across layouts."""
    places: dict[str, list[Column]] = defaultdict(list)
    for names in dict.fromkeys(segment["names"] for segment in found.segments if "names" in segment):
        used = set(taken)
        for index, name in enumerate(names.split()):
            plain = re.sub(r"[\W_]+", "_", name).strip("_").replace("cs_referrer", "cs_referer") or "field"
            unique = next(each for each in (plain, *(f"{plain}_{n}" for n in range(2, 999))) if each not in used)
            used.add(unique)
            value = F.expr(f"try_cast({present(f'cells[{index}]')} AS {SOURCE_TYPES.get(unique, 'STRING')})")
            places[unique].append(F.when(F.col("names") == names, value))
    return [F.coalesce(*values).alias(name) for name, values in places.items()]


def requests_of(spark: SparkSession, found: Survey, parsed: DataFrame) -> DataFrame:
    entries = adding(
        parsed,
        timestamp="timestamp_seconds(seconds)",
        route=f"regexp_replace(lower(resource), {regex(ID_SEGMENT)}, '{{id}}')",
    )
    names = [
        "file",
        "line",
        "timestamp",
        "method",
        "resource",
        "route",
        "status",
        "duration_ms",
        "is_error",
        "weight",
        "client",
    ]
    columns = [*map(F.col, names), *source_columns(found, names)]
    if found.json_paths:
        schema = spark.read.json(found.json_paths).schema
        entries = entries.withColumn("whole", F.from_json("text", schema))
        columns += [
            F.col("whole").getField(name).alias(name)
            for name in schema.names
            if name in ("request", "context", "internal")
        ]
    # Spark would push a plain filter below the parsing, and then parse each row several times over.
    return entries.select(F.explode(F.when(F.col("kind") == "entry", F.array(F.struct(*columns)))).alias("row")).select(
        "row.*"
    )


def read_requests(spark: SparkSession, *sources: str) -> DataFrame:
    """The requests in files, folders or globs: the same table as in a query notebook."""
    found = survey(spark, sources)
    return requests_of(spark, found, parse(spark, found).withColumn("kind", F.expr(RAISE_IF_UNREAD)))


def average_time(requests: DataFrame) -> DataFrame:
    """The mean duration by minute of the hour."""
    timed = requests.where("timestamp IS NOT NULL AND duration_ms IS NOT NULL")
    minutes = timed.groupBy(F.expr("int(unix_seconds(timestamp) % 3600 DIV 60)").alias("Minutes"))
    return minutes.agg(F.expr("sum(duration_ms * weight) / sum(weight)").alias("Time")).orderBy("Minutes")
