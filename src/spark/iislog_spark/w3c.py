"""The values of W3C rows."""

from __future__ import annotations

from pyspark.sql import DataFrame

from .cells import DECIDING, with_cells
from .description import DESCRIPTION
from .formats import PADDING
from .headers import JOINED, QUOTED_DIRECTIVE
from .layouts import Layouts
from .parsed import BLANK, DIRECTIVE, ENTRY, SKIPPED, Parsed
from .sql import adding, apart, fits, literal, present
from .survey import FILE_NUMBER
from .values import (
    DAY_SECONDS,
    MAX_SECONDS,
    NO_STATUS,
    NO_SUBSTATUS,
    before_query,
    below,
    client_of,
    clock_digits,
    decimal_number,
    is_too_long,
    midnight_of,
    not_a,
    query_of,
    scaled,
    second_of,
    whole_number,
)

MIDNIGHT = DESCRIPTION["midnight"]


def past_midnight(lines: DataFrame) -> DataFrame:
    """As src/engine/indexing/midnight.ts: rows without a date move on a day whenever their time starts again."""
    undated = f"kind = {ENTRY} AND date_line IS NOT NULL AND seconds IS NOT NULL"
    # Other rows go in lots of a million, so that one large file does not become one task.
    lot = f"{FILE_NUMBER}, IF({undated}, date_line, -1 - shiftright(position, 20))"
    window = f"OVER (PARTITION BY {lot} ORDER BY position)"
    rows = adding(lines, step=f"IF({undated}, seconds - lag(seconds) {window}, NULL)")
    moved = f"CASE WHEN step < -{MIDNIGHT['disorder']} THEN 1 WHEN step > {DAY_SECONDS - MIDNIGHT['late']} THEN -1 ELSE 0 END"
    rows = adding(rows, days=f"sum({moved}) {window}")
    return adding(rows, seconds=f"seconds + {DAY_SECONDS} * (days - least(0, min(days) {window}))")


def parse_w3c(lines: DataFrame, layouts: Layouts) -> Parsed:
    def unit_or(unknown: float) -> str:
        return layouts.lookup(lambda layout: float(DESCRIPTION["unitMs"].get(layout.dialect.get("unit"), unknown)))

    has_query = layouts.lookup(lambda layout: layout.name_of("resource") not in ("", "cs-uri-stem"))

    def field(name: str) -> str:
        cell = layouts.cell_of(name)
        if name == "query":
            lacks_own = layouts.lookup(lambda layout: "query" not in layout.places)
            return f"IF({has_query} AND {lacks_own}, {query_of(layouts.cell_of('resource'))}, {cell})"
        return client_of(layouts.cell_of("forwarded"), cell) if name == "client" else cell

    rows = adding(lines, text=f"IF(is_joined, rtrim({literal(PADDING)}, split(text, {literal(JOINED)})[0]), text)")
    rows = adding(
        with_cells(rows, layouts),
        **{f"raw_{value}": layouts.cell_of(value) for value in (*DECIDING, "substatus", "resource")},
    )
    whole, fraction = unit_or(1), unit_or(1000)
    rows = adding(
        rows,
        day=midnight_of("raw_date"),
        clock=clock_digits("raw_time"),
        status=whole_number("raw_status"),
        substatus=whole_number("raw_substatus"),
        duration_ms=f"coalesce({whole_number('raw_ms')} * {whole}, {scaled(decimal_number('raw_ms'), fraction)})",
    )
    is_undated = any(layout.day for layout in layouts.all)
    midnight = layouts.lookup(lambda layout: float(layout.day[0] if layout.day else -1))
    begun = layouts.lookup(lambda layout: float(layout.day[1] if layout.day else 0))
    own_day = f"IF({midnight} < 0, NULL, bigint({midnight}) + IF(second < {begun} - {MIDNIGHT['disorder']}, {DAY_SECONDS}, 0))"
    rows = adding(rows, second=second_of("clock"))
    seconds = f"{f'coalesce(day, {own_day})' if is_undated else 'day'} + second AS seconds"
    kept = "value text position layout is_joined date_line cells day second status substatus duration_ms"
    rows = adding(
        apart(rows, *kept.split(), seconds, *(f"raw_{value}" for value in (*DECIDING, "resource"))),
        problem=f"""CASE WHEN octet_length(value) > {DESCRIPTION["limits"]["lineBytes"]} THEN 'long:'
            WHEN {layouts.lookup(lambda layout: bool(layout.fault))} THEN 'fault:'
            WHEN size(cells) <> {layouts.lookup(lambda layout: len(layout.names))} THEN concat('width:', size(cells))
            WHEN raw_date IS NOT NULL AND coalesce(day, -1) < 0 THEN {not_a("date", "raw_date")}
            WHEN raw_time IS NOT NULL AND second IS NULL THEN {not_a("time", "raw_time")}
            WHEN seconds NOT BETWEEN 1 AND {MAX_SECONDS} THEN 'year:'
            WHEN raw_status IS NOT NULL AND coalesce(status >= {NO_STATUS}, true) THEN {not_a("status", "raw_status")}
            WHEN raw_ms IS NOT NULL AND {is_too_long("duration_ms")} THEN {not_a("duration", "raw_ms")} END""",
    )
    is_empty = f"ltrim({literal(',; ' + chr(9))}, replace(text, {literal(chr(34) * 2)}, '')) = ''"
    is_quoted = f"startswith(text, {literal(chr(34))}) AND {fits('text', QUOTED_DIRECTIVE)}"
    column_row = layouts.lookup(lambda layout: layout.column_row)
    is_directive = f"startswith(text, {literal('#')}) OR {is_quoted} OR text = {column_row}"
    rows = adding(
        rows,
        kind=f"""CASE WHEN text = '' THEN {BLANK} WHEN {is_directive} THEN {DIRECTIVE} WHEN problem IS NULL THEN {ENTRY}
            WHEN {is_empty} THEN {BLANK} ELSE {SKIPPED} END""",
        logged="IF(is_joined, text, value)",
        resource=f"IF({has_query}, {present(before_query('raw_resource'))}, raw_resource)",
        is_error=f"coalesce(status >= 400, {fits(field('reason'), '(?i)' + DESCRIPTION['serverFault'])}, false)",
        status=below(NO_STATUS, "status"),
        substatus=below(NO_SUBSTATUS, "substatus"),
        weight="1D",
        assumed="0",
    )
    return Parsed(past_midnight(rows) if is_undated else rows, layouts, field, layouts.logged)
