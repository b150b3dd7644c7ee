"""Cuts W3C rows into their values. With no lambda, since Spark copies every row into and out of a step that has one."""

from __future__ import annotations

from pyspark.sql import DataFrame

from .layouts import Layout, Layouts
from .sql import NO_TEXT, adding, any_of, apart, literal, replaced
from .values import starts_with_digit

# The values that make a row a misfit, and roughly how they are spelt.
DECIDING = {"date": r"\d+[-/.]\w+[-/.]\d+", "time": r"[\d:.]+", "status": r"\d{1,15}", "ms": r"[\d.]+(?:[eE][+-]?\d+)?"}
QUOTED_OR_WORD = r""""[^"]*+(?:""[^"]*+)*+"(?![^ \t])|'[^']*+(?:''[^']*+)*+'(?![^ \t])|[^ \t]++"""


def unquoted(values: str) -> str:
    for quote in "\"'":
        # \G goes on within a value, from the pair before.
        values = replaced(values, r"(?md)((?:^Q(?=.*Q$)|(?!^)\G)[^Q\n]*+Q)Q(?!$)".replace("Q", quote), "$1")
    return replaced(values, r"""(?md)^(["'])(.*)\1$""", "$2")


def at_spaces(text: str) -> str:
    return f"replace({text}, ' ', chr(10))"


# Each puts the values on lines of their own, since no row holds a line end.
SPLITTERS = {
    "space": at_spaces("text"),
    "tab": "replace(text, chr(9), chr(10))",
    "blanks": replaced("text", r"[ \t]+", "\n"),
    "quotes": unquoted(f"array_join(regexp_extract_all(text, {literal(QUOTED_OR_WORD)}, 0), chr(10))"),
    "oneCell": at_spaces(replaced("text", r'^"(.*)"[,;]*$|(?<![,;])[,;]++$', "$1")),
}


def best_reading(layout: Layout) -> str:
    """A pattern that takes, of readings between CRs, the first that is valid, or else as wide as the layout, or else any."""
    value = r"[^\r\n]*+"
    valid = "".join(
        rf"(?=(?:{value}\n){{{layout.places[name][0] - 1}}}+(?:{spelling}|-|)[\r\n])"
        for name, spelling in DECIDING.items()
        if name in layout.places
    )
    wide = rf"(?=(?:{value}\n){{{max(0, len(layout.names) - 1)}}}+{value}\r)"
    return rf"(?s)^(?:.*?\r{wide}{valid}|.*?\r{wide}|\r)([^\r]*)"


def with_cells(lines: DataFrame, layouts: Layouts) -> DataFrame:
    """An ordinary row is cut at its separator. A misfit takes the first of its dialect's splitters that reads it."""
    first = layouts.lookup(lambda layout: layout.dialect["splitters"][0])
    rows = adding(lines, cells=f"IF({first} = 'tab', split(text, chr(9), -1), split(text, ' ', -1))")
    syntax = any_of(f"contains(text, {literal(each)})" for each in ('"', "'", "\t", "  "))
    is_ordinary = " AND ".join(
        [
            f"size(cells) = {layouts.lookup(lambda layout: len(layout.names))}",
            f"NOT ({first} = 'quotes' AND ({syntax})) AND NOT endswith(text, ',') AND NOT endswith(text, ';')",
            *(
                f"coalesce({starts_with_digit(cell)}, true)"
                for cell in map(layouts.cell_of, DECIDING)
                if cell != NO_TEXT
            ),
        ]
    )
    orders = sorted({tuple(layout.dialect["splitters"]) for layout in layouts.all})
    order = layouts.lookup(lambda layout: orders.index(tuple(layout.dialect["splitters"])))
    readings = " ".join(
        f"WHEN {n} THEN concat_ws(chr(13), '', {', '.join(SPLITTERS[name] for name in names)}, '')"
        for n, names in enumerate(orders)
    )
    best = f"regexp_extract(CASE {order} {readings} END, {layouts.lookup(best_reading)}, 1)"
    # A directive's words would fail their casts, and Spark's first such failure loads its whole catalogue of errors.
    misfit = f"IF(startswith(text, {literal('#')}), NULL, split({best}, chr(10), -1))"
    return apart(adding(rows, cells=f"IF({is_ordinary}, cells, {misfit})"), "*")
