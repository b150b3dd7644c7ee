"""The values of W3C rows."""

from __future__ import annotations

from pyspark.sql import DataFrame

from .description import DESCRIPTION
from .headers import JOINED
from .layouts import Layout, Layouts
from .parsed import BLANK, DIRECTIVE, ENTRY, SKIPPED, Parsed
from .sql import NO_TEXT, adding, apart, fits, literal, present
from .survey import LINE_BITS
from .values import (
    DAY_SECONDS,
    MAX_SECONDS,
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

QUOTED_OR_WORD = r""""[^"]*+(?:""[^"]*+)*+"(?![^ \t])|'[^']*+(?:''[^']*+)*+'(?![^ \t])|[^ \t]+"""
UNQUOTED = (
    "IF(length(v) > 1 AND ascii(v) IN (34, 39) AND left(v, 1) = right(v, 1), "
    "replace(substr(v, 2, length(v) - 2), repeat(left(v, 1), 2), left(v, 1)), v)"
)
ONE_CELL = r'^"(.*)"[,;]*$|[,;]+$'
SPLITTERS = {
    "space": "split(text, ' ', -1)",
    "tab": "split(text, chr(9), -1)",
    "blanks": f"split(text, {literal('[ ' + chr(9) + ']+')})",
    "quotes": f"transform(regexp_extract_all(text, {literal(QUOTED_OR_WORD)}, 0), v -> {UNQUOTED})",
    "oneCell": f"split(regexp_replace(text, {literal(ONE_CELL)}, {literal('$1')}), ' ', -1)",
}
# The values that make a row a misfit, and roughly how they are spelt.
DECIDING = {"date": r"\d+[-/.]\w+[-/.]\d+", "time": r"[\d:.]+", "status": r"\d{1,15}", "ms": r"[\d.]+([eE][+-]?\d+)?"}


def with_cells(lines: DataFrame, layouts: Layouts) -> DataFrame:
    """An ordinary row is cut at its separator. A misfit takes the first of its dialect's splitters that reads it."""
    width = layouts.lookup(lambda layout: len(layout.names))
    first = layouts.lookup(lambda layout: layout.dialect["splitters"][0])
    rows = adding(lines, text=f"IF(is_joined, rtrim(split(text, {literal(JOINED)})[0]), text)")
    rows = adding(rows, cells=f"IF({first} = 'tab', {SPLITTERS['tab']}, {SPLITTERS['space']})")
    deciding = {value: layouts.cell_of(value) for value in DECIDING if layouts.cell_of(value) != NO_TEXT}
    syntax = " OR ".join(f"contains(text, {literal(each)})" for each in ('"', "'", "\t", "  "))
    is_ordinary = " AND ".join(
        [
            f"size(cells) = {width} AND NOT ({first} = 'quotes' AND ({syntax}))",
            *(f"coalesce(ascii({cell}) BETWEEN 48 AND 57, true)" for cell in deciding.values()),
            "NOT endswith(text, ',') AND NOT endswith(text, ';')",
        ]
    )
    orders = sorted({tuple(layout.dialect["splitters"]) for layout in layouts.all})
    order = layouts.lookup(lambda layout: orders.index(tuple(layout.dialect["splitters"])))
    ways = " ".join(
        f"WHEN {n} THEN array({', '.join(map(SPLITTERS.__getitem__, each))})" for n, each in enumerate(orders)
    )
    is_valid = " AND ".join(
        ["true", *(f"coalesce({fits(cell, f'^({DECIDING[value]})$')}, true)" for value, cell in deciding.items())]
    )
    rank = f"CASE WHEN size(cells) <> {width} THEN 2 WHEN {is_valid} THEN 0 ELSE 1 END"
    best = f"array_min(transform(CASE {order} {ways} END, (cells, n) -> struct({rank} AS rank, n, cells))).cells"
    return adding(rows, cells=f"IF({is_ordinary}, cells, {best})")


def past_midnight(lines: DataFrame) -> DataFrame:
    """As src/engine/indexing/midnight.ts: rows without a date move on a day whenever their time starts again."""
    undated = f"kind = {ENTRY} AND date_line IS NOT NULL AND seconds IS NOT NULL"
    # Other rows go in lots of a million, so that one large file does not become one task.
    lot = f"shiftright(position, {LINE_BITS}), IF({undated}, date_line, -1 - shiftright(position, 20))"
    window = f"OVER (PARTITION BY {lot} ORDER BY position)"
    rows = adding(lines, step=f"IF({undated}, seconds - lag(seconds) {window}, NULL)")
    rows = adding(rows, days=f"sum(CASE WHEN step < -3600 THEN 1 WHEN step > 86100 THEN -1 ELSE 0 END) {window}")
    return adding(rows, seconds=f"seconds + {DAY_SECONDS} * (days - least(0, min(days) {window}))")


def parse_w3c(lines: DataFrame, layouts: Layouts) -> Parsed:
    def unit_of(layout: Layout, unknown: float) -> float:
        return float(DESCRIPTION["unitMs"].get(layout.dialect.get("unit"), unknown))

    has_query = layouts.lookup(lambda layout: layout.name_of("resource") not in ("", "cs-uri-stem"))

    def field(name: str) -> str:
        cell = layouts.cell_of(name)
        if name == "query":
            lacks_own = layouts.lookup(lambda layout: "query" not in layout.places)
            return f"IF({has_query} AND {lacks_own}, {query_of(layouts.cell_of('resource'))}, {cell})"
        return client_of(layouts.cell_of("forwarded"), cell) if name == "client" else cell

    rows = adding(
        with_cells(lines, layouts),
        **{f"raw_{value}": layouts.cell_of(value) for value in (*DECIDING, "substatus", "resource")},
    )
    whole, fraction = (layouts.lookup(lambda layout, n=n: unit_of(layout, n)) for n in (1, 1000))  # type: ignore[misc]
    rows = adding(
        rows,
        day=midnight_of("raw_date"),
        clock=clock_digits("raw_time"),
        status=whole_number("raw_status"),
        substatus=whole_number("raw_substatus"),
        duration_ms=f"coalesce({whole_number('raw_ms')} * {whole}, {scaled(decimal_number('raw_ms'), fraction)})",
    )
    rows = adding(rows, second=second_of("clock"))
    is_undated = any(layout.day for layout in layouts.all)
    midnight, begun = (layouts.lookup(lambda layout, n=n: float((layout.day or (-1, 0))[n])) for n in (0, 1))  # type: ignore[misc]
    own_day = f"IF({midnight} < 0, NULL, bigint({midnight}) + IF(second < {begun} - 3600, {DAY_SECONDS}, 0))"
    rows = adding(rows, seconds=f"{f'coalesce(day, {own_day})' if is_undated else 'day'} + second")
    kept = "value text position layout is_joined date_line cells day second seconds status substatus duration_ms"
    rows = adding(
        apart(rows, *kept.split(), *(f"raw_{value}" for value in (*DECIDING, "resource"))),
        problem=f"""CASE WHEN octet_length(value) > {DESCRIPTION["limits"]["lineBytes"]} THEN 'long:'
            WHEN {layouts.lookup(lambda layout: bool(layout.fault))} THEN 'fault:'
            WHEN size(cells) <> {layouts.lookup(lambda layout: len(layout.names))} THEN concat('width:', size(cells))
            WHEN raw_date IS NOT NULL AND coalesce(day, -1) < 0 THEN {not_a("date", "raw_date")}
            WHEN raw_time IS NOT NULL AND second IS NULL THEN {not_a("time", "raw_time")}
            WHEN seconds NOT BETWEEN 1 AND {MAX_SECONDS} THEN 'year:'
            WHEN raw_status IS NOT NULL AND coalesce(status >= 1000, true) THEN {not_a("status", "raw_status")}
            WHEN raw_ms IS NOT NULL AND {is_too_long("duration_ms")} THEN {not_a("duration", "raw_ms")} END""",
    )
    is_empty = f"ltrim({literal(',; ' + chr(9))}, replace(text, {literal(chr(34) * 2)}, '')) = ''"
    is_directive = f"startswith(text, {literal('#')}) OR text = {layouts.lookup(lambda layout: layout.column_row)}"
    rows = adding(
        rows,
        kind=f"""CASE WHEN text = '' THEN {BLANK} WHEN {is_directive} THEN {DIRECTIVE} WHEN problem IS NULL THEN {ENTRY}
            WHEN {is_empty} THEN {BLANK} ELSE {SKIPPED} END""",
        logged="IF(is_joined, text, value)",
        resource=f"IF({has_query}, {present(before_query('raw_resource'))}, raw_resource)",
        is_error=f"coalesce(status >= 400, {fits(field('reason'), '(?i)' + DESCRIPTION['serverFault'])}, false)",
        status=below(1000, "status"),
        substatus=below(65535, "substatus"),
        weight="1D",
        assumed="0",
    )
    return Parsed(past_midnight(rows) if is_undated else rows, layouts, field, layouts.logged)
