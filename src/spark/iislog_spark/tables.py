"""The tables `requests` and `AverageTime`."""

from __future__ import annotations

from collections import defaultdict
from typing import Dict, Optional, Set

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from .description import DESCRIPTION, Json
from .filters import file_of, filter_of
from .layouts import Layout, Layouts, snake_case
from .parse import parse
from .parsed import ENTRY, ROUTE, SKIPPED, Parsed
from .problems import problems_of
from .sources import as_pattern
from .sql import fits, rows_where
from .survey import LINE_BITS, LINE_NUMBER, Survey, survey
from .totals import refuse_repeats

# By name, the types that a column has in its layouts. None where its values have to tell.
Types = Dict[str, Set[Optional[str]]]

SQL = DESCRIPTION["sql"]
# Spark has no type for a time of day.
SPARK_TYPES = {"VARCHAR": "STRING", "TIME": "STRING"}
# Names that no logged column gets, for a line's own values and for its text if it is JSON.
OWN, RECORD = "`own line`", "`own record`"


def unique_names(names: list[str], taken: list[str]) -> list[str]:
    """A name that is taken, in any letter case, gets a number."""
    used, unique = set(taken), []
    for name in names:
        free, copy = name, 1
        while free.lower() in used:
            copy += 1
            free = f"{name}_{copy}"
        used.add(free.lower())
        unique.append(free)
    return unique


def type_of(layout: Layout, place: int, name: str) -> str | None:
    """As src/engine/staging/shapes.ts."""
    gives = {value for value, places in layout.places.items() if place in places[: None if value == "ms" else 1]}
    is_table, is_split = layout.framing == "table", {"date", "time"} <= layout.places.keys()
    if is_table and gives & {"date", "time"} and not is_split:
        return "TIMESTAMP"
    own = {"date": "DATE", **({"time": "TIME", "ms": "DOUBLE"} if is_table else {})}
    known: str | None = next((own[value] for value in gives & own.keys()), SQL["types"].get(name))
    return known and SPARK_TYPES.get(known, known)


def own_columns(layouts: Layouts, taken: list[str], types: Types) -> dict[str, str]:
    """In snake case and united across layouts, as text."""
    places: dict[str, dict[Layout, int]] = defaultdict(dict)
    for layout in layouts.all:
        for place, name in enumerate(unique_names([snake_case(name) for name in layout.names], taken), 1):
            places[name][layout] = place
            types[name].add(type_of(layout, place, name))
    return {name: layouts.cell(own.get) for name, own in places.items()}


def text_columns(found: Survey, parsed: Parsed, conditions: list[Json], types: Types) -> DataFrame:
    columns = {
        "file": file_of(found),
        "line": LINE_NUMBER,
        "timestamp": "timestamp_seconds(seconds)",
        "method": parsed.field("method"),
        "resource": "resource",
        "route": ROUTE,
        **{name: name for name in ("status", "duration_ms", "is_error", "weight")},
        "client": parsed.field("client"),
    }
    columns.update(own_columns(parsed.layouts, list(columns), types))
    matches = f"kind = {ENTRY} AND {filter_of(found, parsed, conditions)}"
    return parsed.lines.selectExpr(
        *(f"{text} AS `{name}`" for name, text in columns.items()),
        f"struct(position, layout, kind, problem, IF(kind = {SKIPPED}, text, NULL) AS text, {matches} AS matches) AS {OWN}",
        f"IF({parsed.layouts.all[0].framing == 'json'}, text, NULL) AS {RECORD}",
    )


def checked_types(found: Survey, lines: DataFrame, types: Types) -> dict[str, str]:
    """One pass finds the columns that hold only numbers, and refuses what the report would."""
    unknown = [name for name, own in types.items() if None in own]
    are_numbers = {
        f"{name} {kind}": f"min({fits(f'`{name}`', f'^({pattern})$')})"
        for name in unknown
        for kind, pattern in SQL["numberPatterns"].items()
    }
    keys = [
        f"shiftright({OWN}.position, {LINE_BITS}) AS `own file`",
        f"{OWN}.layout AS `own layout`",
        f"{OWN}.kind AS `own kind`",
    ]
    problem = f"IF({OWN}.kind = {SKIPPED}, {OWN}, NULL)"
    # For `min` of a struct, Spark would sort every row.
    firsts = f"slice(sort_array(collect_list({problem})), 1, 10)"
    sums = (F.expr(total).alias(name) for name, total in {**are_numbers, "firsts": firsts}.items())
    rows = [row.asDict(recursive=True) for row in lines.groupBy(*map(F.expr, keys)).agg(*sums).collect()]
    problems_of(found, [each for row in rows for each in row["firsts"]])
    entries = [row for row in rows if row["own kind"] == ENTRY]
    refuse_repeats(found, [(row["own file"], row["own layout"]) for row in entries])

    def inferred(name: str) -> str:
        holding = (
            kind for kind in SQL["numberPatterns"] if {row[f"{name} {kind}"] for row in entries} - {None} == {True}
        )
        return str(next(holding, "STRING"))

    chosen = {name: {each or inferred(name) for each in own} for name, own in types.items()}
    return {name: own.pop() if len(own) == 1 else "STRING" for name, own in chosen.items()}


def requests_of(spark: SparkSession, found: Survey, conditions: list[Json]) -> DataFrame:
    types: Types = defaultdict(set)
    lines = parse(found, lambda parsed: text_columns(found, parsed, conditions, types))
    chosen = checked_types(found, lines, types)
    names = [name for name in lines.columns if f"`{name}`" not in (OWN, RECORD)]
    # The entry's own time has been read in whatever spelling the column has.
    casts = {
        name: f"IF(`{name}` IS NULL, NULL, timestamp)" if kind == "TIMESTAMP" else f"try_cast(`{name}` AS {kind})"
        for name, kind in chosen.items()
    }
    columns = [F.expr(casts.get(name, f"`{name}`")).alias(name) for name in names]
    if found.json_paths:
        schema = spark.read.json([*map(as_pattern, found.json_paths)]).drop("_corrupt_record").schema
        lines = lines.withColumn("own json", F.from_json(F.expr(RECORD), schema))
        columns += [
            F.col("own json").getField(key).alias(name)
            for key, name in zip(schema.names, unique_names(schema.names, names))
        ]
    return rows_where(lines, f"{OWN}.matches").select(*columns)


def read_requests(spark: SparkSession, *sources: str) -> DataFrame:
    """The requests in files, folders or globs: the same table as in a query notebook."""
    return requests_of(spark, survey(spark, sources), [])


def average_time(requests: DataFrame) -> DataFrame:
    """The mean duration by minute of the hour."""
    timed = requests.where("timestamp IS NOT NULL AND duration_ms IS NOT NULL")
    minutes = timed.groupBy(F.expr("int(unix_seconds(timestamp) % 3600 DIV 60)").alias("Minutes"))
    return minutes.agg(F.expr("sum(duration_ms * weight) / sum(weight)").alias("Time")).orderBy("Minutes")
