"""The report, from the facts that reach the driver."""

from __future__ import annotations

import argparse
import json
import time
from bisect import bisect_left
from itertools import accumulate, groupby
from typing import Callable, Iterator

from pyspark.sql import DataFrame

from .description import Json
from .facts import (
    MAX_ERROR_GROUPS,
    MAX_FETCHED_BYTES,
    PERCENTS,
    SLACK,
    SUBSTATUSES,
    Fact,
    collect_facts,
)
from .filters import filter_of, is_hang_up
from .handshakes import with_handshakes
from .parsed import BLANK, DIRECTIVE, ENTRY, OTHER, SKIPPED, Parsed
from .problems import problems_of
from .refusal import Refusal
from .sql import adding
from .survey import Survey
from .totals import FIRST_MARK, MARKS, Totals, bits_of, own_marks
from .values import NO_STATUS, NO_SUBSTATUS

KEPT = "position layout kind seconds resource status substatus duration_ms is_error weight problem logged"


def logged_paths(options: argparse.Namespace) -> list[str]:
    return [each["source"]["logged"] for each in options.conditions if "logged" in each["source"]]


def compact(found: Survey, parsed: Parsed, options: argparse.Namespace) -> DataFrame:
    """What the report and the saved lines need."""
    return parsed.lines.selectExpr(
        *KEPT.split(),
        f"kind = {ENTRY} AND {filter_of(found, parsed, options.conditions)} AS matches",
        *(f"{parsed.field(name)} AS `{name}`" for name in ("client", "user", "win32", "reason")),
        f"{is_hang_up(parsed)} AS is_hang_up",
        "false AS handshake",
        f"{own_marks(parsed, logged_paths(options))} AS marks",
    )


def iso(seconds: int | None) -> str | None:
    return None if seconds is None else time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


def groups_in(facts: list[Json]) -> Iterator[list[Json]]:
    return (list(group) for _, group in groupby(facts, lambda fact: (fact.get("number"), fact.get("name"))))


def figures_of(group: list[Json]) -> Json:
    """Percentiles are exact, by nearest rank."""
    first, timed = group[0], group[0]["timed"]

    def at(percent: int) -> float | None:
        rank = timed * percent / 100 * (1 - SLACK)
        fact = next(fact for fact in group if fact["below"] >= rank)
        if "counts" not in fact:
            return fact.get("ms")
        return float(fact["ms"] + bisect_left(list(accumulate(fact["counts"])), rank - fact["below"] + fact["weight"]))

    return {
        "count": first["count"],
        "errors": first["all_errors"],
        "avgMs": first["totalMs"] / timed if timed else None,
        **{f"p{percent}Ms": at(percent) for percent in PERCENTS},
        "maxMs": first.get("maxMs"),
        "totalMs": first.get("totalMs"),
    }


def error_group(found: Survey, group: list[Json]) -> Json:
    first = group[0]
    status, substatus = divmod(first["number"], SUBSTATUSES)
    resource, _, reason = first["name"].rpartition("\0")
    return {
        "status": None if status == NO_STATUS else status,
        "substatus": None if substatus == NO_SUBSTATUS else substatus,
        "resource": resource[1:] or None,
        "reason": reason or None,
        "count": first["count"],
        "handshakes": first["all_errors"],
        "win32": first["note"] or None if first["least_note"] == first["greatest_note"] else None,
        "first": found.place_of(first["position"]),
        "samples": [{**found.place_of(fact["position"]), "text": fact["text"]} for fact in group],
    }


def fetched_log(found: Survey, facts: list[Json]) -> str:
    if facts and facts[0]["count"] > MAX_FETCHED_BYTES:
        size = f"{facts[0]['facts']:,} lines match, and take {int(facts[0]['count']) >> 20:,} MB"
        raise Refusal(f"{size}. Up to {MAX_FETCHED_BYTES >> 20} MB can be fetched: narrow the filter.")
    if len({found.layouts[fact["layout"]].framing == "json" for fact in facts}) > 1:
        raise Refusal("Both JSON records and rows match, and one log cannot hold both. Add file: to the filter.")

    def header_of(fact: Json) -> str:
        layout = found.layouts[fact["layout"]]
        day = (iso(fact.get("least")) or "")[:10]
        return layout.header + (f"{layout.day_directive}{day} 00:00:00\n" if layout.day_directive and day else "")

    return "".join(header + "".join(f"{fact['text']}\n" for fact in run) for header, run in groupby(facts, header_of))


def sample_of(found: Survey, drawn: list[str]) -> str:
    """As src/spark/sample.ts reads it."""
    in_order = sorted(drawn, key=lambda line: int(line.partition(" ")[0]))
    return "\n".join([json.dumps([layout.header for layout in found.layouts]), *in_order, ""])


def report_of(
    found: Survey,
    lines: DataFrame,
    options: argparse.Namespace,
    step: Callable[[str], None],
    hand_over: Callable[[str, str], None],
) -> Json:
    """`hand_over` takes the texts that the launcher asked for, by name."""

    def facts_in(marked: DataFrame) -> tuple[dict[Fact, list[Json]], list[str], Totals]:
        facts = collect_facts(
            found, adding(marked, marks=f"marks + {bits_of(list(MARKS.values()), FIRST_MARK)}"), options
        )
        return facts.of, facts.drawn, Totals(found, facts.of[Fact.Total])

    step("Reading the rows")
    facts, drawn, totals = facts_in(lines)
    problems = problems_of(found, [{**fact, "problem": fact["note"]} for fact in facts[Fact.Problem]])
    if totals.lines(OTHER) and not totals.entries:
        raise Refusal(f"{found.files[totals.of_kind(OTHER)[0]['number']]}: it holds telemetry, but no requests.")
    if problems and not totals.entries:
        raise Refusal("{file}: no line could be read as a request. Line {line}: {message}".format(**problems[0]))
    if totals.count("challenge", "matches") and (totals.count("ntlm") or totals.count("windows user")):
        step("Telling Windows sign-ins from errors")
        facts, drawn, totals = facts_in(with_handshakes(lines, totals.count("user") > 0, totals.count("ntlm") > 0))
    if options.sample:
        hand_over("sample", sample_of(found, drawn))
    if options.fetch:
        hand_over("lines", fetched_log(found, facts[Fact.Fetched]))

    whole = figures_of(facts[Fact.Whole]) if facts[Fact.Whole] else {}
    minutes = {group[0]["number"]: figures_of(group) for group in groups_in(facts[Fact.Minute])}
    group_count = facts[Fact.Error][0]["groups"] if facts[Fact.Error] else 0
    cut = f"Only the first {MAX_ERROR_GROUPS:,} of {group_count:,} error groups are listed."
    return {
        "version": 1,
        "entries": totals.count("matches"),
        "errors": totals.count("matches", "error"),
        "skipped": totals.lines(SKIPPED),
        "handshakes": totals.count("matches", "handshake"),
        "hangUps": totals.count("matches", "hang-up"),
        "errorRate": whole["errors"] / whole["count"] if whole else None,
        "from": iso(min(totals.times(), default=None)),
        "to": iso(max(totals.times(), default=None)),
        **{name: whole.get(name) for name in ("avgMs", "p50Ms", "p95Ms", "p99Ms", "maxMs")},
        "files": found.files,
        "dialects": totals.dialects(),
        "bytes": found.size,
        "lines": found.line_count,
        "directives": totals.lines(DIRECTIVE),
        "blank": totals.lines(BLANK),
        "otherTelemetry": totals.lines(OTHER),
        "continued": 0,
        "slowest": [{"resource": group[0]["name"], **figures_of(group)} for group in groups_in(facts[Fact.Resource])],
        "perMinute": [
            {"minute": iso(minute), **{name: figures[name] for name in ("count", "errors", "avgMs", "p95Ms")}}
            for minute, figures in minutes.items()
        ],
        "errorGroups": [error_group(found, group) for group in groups_in(facts[Fact.Error])],
        "errorGroupCount": group_count,
        "reasons": totals.reasons(),
        "problems": problems,
        "unreadFiles": found.unread,
        "notes": [
            *(f"Left out {each['file']}: {each['message']}" for each in found.unread[:10]),
            *totals.notes(logged_paths(options)),
            *([cut] if group_count > MAX_ERROR_GROUPS else []),
        ],
    }
