"""
One query for the whole report, since on a fresh JVM a plan costs more than a million rows do. Each line gives a few
facts, each of a type. Equal facts are summed, and those of one type and key form a group, of which a few are kept.
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .bands import Bands
from .description import DESCRIPTION, Json
from .parsed import SKIPPED
from .sql import Constant, adding, cut, one_of
from .survey import FILE_NUMBER, Survey
from .values import NO_STATUS, NO_SUBSTATUS

PERCENTS = (50, 95, 99)
# It keeps rounding in the sums from moving an exact rank on by one.
SLACK = 1e-12
MAX_PROBLEMS = DESCRIPTION["limits"]["problems"]
MAX_ERROR_GROUPS = 10_000
SAMPLED_GROUPS = 200
SAMPLES_PER_GROUP = 5
MAX_FETCHED_BYTES = 100 << 20
# The sample for findings. Of errors, many times as many are drawn, so that a small incident in a large log shows.
DRAWN_OTHERS = 15_000
DRAWN_ERRORS = 1_000_000
KEPT_ERRORS = 2500
# An error group's number is its status times this, plus its substatus.
SUBSTATUSES = NO_SUBSTATUS + 1


class Fact(IntEnum):
    Total = 0
    Whole = 1
    Minute = 2
    Resource = 3
    Error = 4
    Problem = 5
    Drawn = 6
    Fetched = 7


TIMED = (Fact.Whole, Fact.Minute, Fact.Resource)
# A group's key is its `number` and its `name`. Its facts are in order of `ms` and `position`. A `value` is the duration
# of a timed fact, and the time of any other. `counter` and `one` are as in bands.py.
COLUMNS = {
    "number": "bigint",
    "name": "string",
    "ms": "double",
    "position": "bigint",
    "layout": "int",
    "note": "string",
    "text": "string",
    "weight": "double",
    "errors": "double",
    "value": "double",
    "counter": "int",
    "one": "bigint",
}
SUMMED = ("weight", "errors", "value", "counter", "one")
# As src/spark/sample.ts reads it. An error that was kept stands for those of its group that were not.
DRAWN_LINE = f"""concat_ws(' ', position, layout, bigint(least), number > 0 AND errors = 0,
    weight * IF(number = 0, 1, greatest(1, facts / {KEPT_ERRORS})), text)"""


@dataclass
class Facts:
    # In order of rank, and within a group in their own. The first has the group's sums. A NULL is left out.
    of: dict[Fact, list[Json]]
    # Left as text, since only the launcher reads them.
    drawn: list[str]


def facts_of(found: Survey, options: argparse.Namespace, bands: Bands | None) -> dict[Fact, dict[str, str]]:
    """For each type: which lines give one (`when`), and its columns."""

    def same(*names: str) -> dict[str, str]:
        return {name: name for name in names}

    status = f"coalesce(status, {NO_STATUS})"
    figures = {"ms": "duration_ms", "value": "duration_ms", "weight": "weight", "errors": "IF(is_error, weight, 0)"}
    if bands:
        figures.update(bands.columns("duration_ms"))
    handshakes = "IF(handshake, weight, 0)"
    # The same rows however the logs are split.
    lot = f"pmod(xxhash64(position), {max(1, found.line_count)}L)"
    drawn = f"IF(is_error, {DRAWN_ERRORS}, {DRAWN_OTHERS})"
    facts = {
        Fact.Total: {
            "when": "true",
            "number": FILE_NUMBER,
            "name": "reason",
            "position": "marks",
            "weight": "1",
            "layout": "layout",
            "value": "seconds",
        },
        Fact.Whole: {"when": "matches", **figures},
        Fact.Minute: {"when": "matches AND seconds IS NOT NULL", "number": "seconds DIV 60 * 60", **figures},
        Fact.Resource: {"when": "matches AND resource IS NOT NULL", "name": "resource", **figures},
        Fact.Error: {
            "when": "matches AND is_error",
            "number": f"{status} * {SUBSTATUSES}L + coalesce(substatus, {NO_SUBSTATUS})",
            # A row without a resource comes last.
            "name": "concat(IF(resource IS NULL, '1', concat('0', resource)), chr(0), coalesce(reason, ''))",
            "note": "coalesce(win32, '')",
            "text": cut("logged", 2000),
            "errors": handshakes,
            **same("position", "weight"),
        },
        Fact.Problem: {
            "when": f"kind = {SKIPPED}",
            "number": FILE_NUMBER,
            # So that much damage does not hide a few rows of another format.
            "name": "IF(startswith(problem, 'width:'), problem, substring_index(problem, ':', 1))",
            "note": "problem",
            "text": cut("logged", 4000),
            **same("position", "layout"),
        },
    }
    line = {"text": "logged", "value": "seconds", **same("position", "layout")}
    if options.sample:
        facts[Fact.Drawn] = {
            "when": f"matches AND seconds IS NOT NULL AND {lot} < {drawn}",
            "number": f"IF(is_error, IF({status} BETWEEN 400 AND 499, 1, 2), 0)",
            "ms": lot,
            "weight": f"weight * greatest(1, {found.line_count}L / {drawn})",
            "errors": handshakes,
            **line,
        }
    if options.fetch:
        facts[Fact.Fetched] = {"when": "matches", "weight": "octet_length(logged)", **line}
    return facts


def by_type(values: dict[Fact, str], otherwise: str = "NULL") -> str:
    types: dict[str, list[Constant]] = defaultdict(list)
    for fact, value in values.items():
        types[value].append(fact.value)
    cases = " ".join(f"WHEN {one_of('type', own)} THEN {value}" for value, own in types.items())
    return f"CASE {cases} ELSE {otherwise} END" if cases else otherwise


def summed_facts(lines: DataFrame, facts: dict[Fact, dict[str, str]], bands: Bands | None) -> DataFrame:
    given = " + ".join(f"IF({own['when']}, {1 << fact}, 0)" for fact, own in facts.items())
    rows = adding(lines, given=given).selectExpr(
        "*", f"explode(array({', '.join(str(fact.value) for fact in facts)})) AS type"
    )
    columns = {
        name: f"CAST({by_type({fact: own[name] for fact, own in facts.items() if name in own})} AS {kind}) AS {name}"
        for name, kind in COLUMNS.items()
    }
    sums = ["sum(weight) AS weight", "sum(errors) AS errors", "sum(value * weight) AS total"]
    sums += ["min(value) AS least", "max(value) AS greatest"]
    if bands:
        sums.append(f"IF({one_of('type', map(int, TIMED))} AND ms IS NOT NULL, {bands.counters()}, NULL) AS counters")
    return (
        rows.where("shiftright(given, type) & 1 = 1")
        .selectExpr("type", *columns.values())
        .groupBy("type", *(name for name in COLUMNS if name not in SUMMED))
        .agg(*map(F.expr, sums))
    )


def kept_facts(summed: DataFrame) -> DataFrame:
    """Each has the sums of its group too."""
    group = "OVER (PARTITION BY hash, type, number, name ORDER BY ms, position ROWS BETWEEN UNBOUNDED PRECEDING AND"
    so_far, whole = f"{group} CURRENT ROW)", f"{group} UNBOUNDED FOLLOWING)"
    timed = "sum(IF(ms IS NULL, 0, weight))"
    rows = adding(
        # Spark sorts by the first key alone as far as it can.
        adding(summed, hash="xxhash64(type, number, name)"),
        nth=f"row_number() {so_far}",
        below=f"{timed} {so_far}",
        timed=f"{timed} {whole}",
        facts=f"count(*) {whole}",
        count=f"sum(weight) {whole}",
        all_errors=f"sum(errors) {whole}",
        totalMs=f"sum(total) {whole}",
        maxMs=f"max(greatest) {whole}",
        first=f"min(position) {whole}",
        least_note=f"min(note) {whole}",
        greatest_note=f"max(note) {whole}",
    )
    crosses = " OR ".join(
        f"timed * {n / 100}D BETWEEN (below - weight) * {1 - 10 * SLACK}D AND below * {1 + 10 * SLACK}D"
        for n in PERCENTS
    )
    is_kept = {
        Fact.Total: "true",
        Fact.Error: f"nth <= {SAMPLES_PER_GROUP}",
        Fact.Problem: f"nth <= {MAX_PROBLEMS}",
        Fact.Drawn: f"number = 0 OR nth <= {KEPT_ERRORS}",
        Fact.Fetched: f"count <= {MAX_FETCHED_BYTES}",
    }
    return rows.where(f"nth = 1 OR {by_type(is_kept, f'ms IS NOT NULL AND ({crosses})')}")


def leading_facts(kept: DataFrame, found: Survey, top: int) -> DataFrame:
    """The slowest resources; 5xx and then the most frequent errors; each file's first problem of a kind, then others."""
    order = ", ".join(
        [
            by_type({Fact.Error: f"number < {500 * SUBSTATUSES}", Fact.Problem: "nth > 1", Fact.Resource: "timed = 0"}),
            by_type({Fact.Error: "-count", Fact.Resource: "-try_divide(totalMs, timed)"}),
            by_type({Fact.Error: f"number DIV {SUBSTATUSES}"}),
            by_type({Fact.Error: "substring_index(name, chr(0), 1)", Fact.Resource: "name"}),
            by_type({Fact.Error: "first", Fact.Problem: "position"}),
        ]
    )
    window = f"OVER (PARTITION BY type ORDER BY {order}"
    rows = adding(
        kept,
        rank=f"dense_rank() {window})",
        groups=f"count_if(nth = 1) {window} ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)",
    )
    leads = {
        Fact.Resource: f"rank <= {top} AND timed > 0",
        Fact.Error: f"rank <= IF(nth = 1, {MAX_ERROR_GROUPS}, {SAMPLED_GROUPS})",
        Fact.Problem: f"rank <= {MAX_PROBLEMS + 10 * len(found.files)}",
    }
    return rows.where(by_type(leads, "true"))


def facts_by_type(found: Survey, lines: DataFrame, options: argparse.Namespace, bands: Bands | None) -> Facts:
    summed = summed_facts(lines, facts_of(found, options, bands), bands)
    leading = leading_facts(kept_facts(summed), found, options.top)
    # Tens of thousands of facts go to the driver, so each carries only what is read of it.
    columns = [*(name for name in summed.columns if name != "total"), "nth", "rank"]
    group_sums = [name for name in leading.columns if name not in (*columns, "total", "hash", "below")]
    columns += [f"{by_type(dict.fromkeys(TIMED, 'below'))} AS below"]
    columns += [f"IF(nth = 1, {name}, NULL) AS {name}" for name in group_sums]
    without_nulls = f"to_json(struct({', '.join(columns)}), map('ignoreNullFields', 'true'))"
    as_text = by_type({Fact.Drawn: DRAWN_LINE}, without_nulls)
    texts = leading.selectExpr("type", as_text).collect()
    facts = Facts(defaultdict(list), [text for kind, text in texts if kind == Fact.Drawn])
    for row in json.loads(f"[{','.join(text for kind, text in texts if kind != Fact.Drawn)}]"):
        if bands and "counters" in row:
            row["counts"] = bands.counts(row.pop("counters"))
        facts.of[Fact(row["type"])].append(row)
    for rows in facts.of.values():
        rows.sort(key=lambda row: (row["rank"], row.get("number", 0), row["nth"]))
    return facts


def collect_facts(found: Survey, lines: DataFrame, options: argparse.Namespace) -> Facts:
    layouts = [layout for own in found.by_framing().values() for layout in own.all]
    if all(layout.framing == "w3c" and layout.dialect.get("unit") == "ms" for layout in layouts):
        facts = facts_by_type(found, lines, options, Bands(found.line_count))
        # A band's counts miss any duration with a fraction.
        bands = (fact for kind in TIMED for fact in facts.of[kind] if "counts" in fact)
        if all(sum(band["counts"]) == band["weight"] for band in bands):
            return facts
    return facts_by_type(found, lines, options, None)
