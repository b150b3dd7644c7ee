"""Scans the bytes for what each split holds: how many lines, and which directives."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Callable, Sequence

from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql import functions as F

from .description import DESCRIPTION, Json
from .formats import PADDING, log_keys
from .headers import ANY_DIRECTIVE, JOINED
from .layouts import JSON_LAYOUTS
from .sql import any_of, fits, literal, one_of

MAX_DIRECTIVE = 65536
# Larger JSON is taken for a log unseen, so that no pattern is tried on its rows.
MAX_OTHER_JSON = 1 << 20


@dataclass
class Split:
    path: str
    offset: int
    size: int
    first_id: int
    last_id: int
    # By id, in order.
    directives: list[tuple[int, str]]
    not_utf8: bool
    # Of a file's first split: its first line, if that is known.
    start: bytes | None
    dialects: int
    has_log_keys: bool

    @property
    def lines(self) -> int:
        return self.last_id - self.first_id + 1


def read_lines(spark: SparkSession, sources: Sequence[str]) -> DataFrame:
    """Ids rise by one from line to line within a split, and are the same in every pass and every retry."""
    # Left to itself, Spark sizes its splits by the executors that it has at the time.
    if not spark.conf.get("spark.sql.files.minPartitionNum", None):
        spark.conf.set("spark.sql.files.minPartitionNum", spark.sparkContext.defaultParallelism)
    return (
        spark.read.option("recursiveFileLookup", "true")
        .text(list(sources))
        .selectExpr(
            "value",
            "input_file_name() AS path",
            "input_file_block_start() AS split_start",
            "input_file_block_length() AS split_size",
            "monotonically_increasing_id() AS id",
        )
    )


def possible_dialects() -> str:
    """A bit for each JSON dialect whose words the line has. Each one in a plan makes it slower to start and to run."""

    def bits(has_words: Callable[[Json], str]) -> str:
        return " | ".join(f"IF({has_words(each.dialect)}, {1 << n}L, 0L)" for n, each in enumerate(JSON_LAYOUTS))

    def has_key(path: str) -> str:
        return f"contains(value, {literal(path.split('.')[-1] + chr(34))})"

    by_sign = bits(lambda dialect: " AND ".join(map(has_key, dialect.get("sign", []))) or "false")
    by_kind = bits(lambda dialect: any_of(f"contains(v, {literal(kind.lower())})" for kind in dialect.get("kinds", [])))
    has_kind = any_of(map(has_key, DESCRIPTION["kindKeys"]))
    # The list of one puts the line in lower case once.
    found = f"{by_sign} | IF({has_kind}, transform(array(lower(value)), v -> {by_kind})[0], 0L)"
    return f"IF({one_of('ascii(value)', map(ord, '{' + PADDING))}, {found}, 0L)"


def split_of(rows: list[Row], with_starts: bool) -> Split:
    """There is a row for each directive, and one for the other lines."""
    rows.sort(key=lambda row: int(row.first_id))
    first = rows[0]
    start = first.directive.text.encode() if first.directive and first.directive.text.startswith("#") else None
    if with_starts:
        start = next((bytes(row.start) for row in sorted(rows, key=lambda row: row.start_id or 0) if row.start), None)
    return Split(
        path=first.path,
        offset=first.split_start,
        size=first.size,
        first_id=first.first_id,
        last_id=max(row.last_id for row in rows),
        directives=[(row.first_id, row.directive.text) for row in rows if row.directive],
        not_utf8=any(row.not_utf8 for row in rows),
        start=start,
        dialects=reduce(or_, (bits for row in rows for bits in row.dialects), 0) if with_starts else 0,
        has_log_keys=with_starts and any(row.has_log_keys for row in rows),
    )


def scanned(lines: DataFrame, with_starts: bool) -> list[Split]:
    # `split` goes through a Java string, where bytes that are not UTF-8 turn into U+FFFD. So one quick call finds the
    # few lines that have such bytes or a #.
    is_odd = f"split(value, {literal('#')}, 2)[0] <> value"
    is_directive = fits("value", f'^[{PADDING}]*+"?{ANY_DIRECTIVE}|{JOINED}')
    # What follows a # that was joined on is all that matters of a long line.
    directive = f"struct(id, right(ltrim({literal(PADDING)}, value), {MAX_DIRECTIVE}) AS text)"
    sums = {
        "first_id": "min(id)",
        "last_id": "max(id)",
        "size": "max(split_size)",
        "not_utf8": "max(is_odd AND split(value, chr(10))[0] <> value)",
    }
    if with_starts:
        start_id = "IF(split_start = 0 AND value <> '', id, NULL)"
        sums["start_id"] = f"min({start_id})"
        sums["start"] = f"substr(binary(min_by(value, {start_id})), 1, {MAX_DIRECTIVE})"
        # With no such collection among the sums, Spark would sort every line for `min_by`.
        sums["dialects"] = f"collect_set({possible_dialects()})"
        is_json = one_of("ascii(value)", map(ord, '{["' + PADDING))
        sums["has_log_keys"] = f"max(split_size > {MAX_OTHER_JSON} OR {is_json} AND {fits('value', log_keys())})"
    keys = "path", "split_start", F.expr(f"IF(is_odd AND {is_directive}, {directive}, NULL)").alias("directive")
    grouped = lines.selectExpr("*", f"{is_odd} AS is_odd").groupBy(*keys)
    by_split: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in grouped.agg(*(F.expr(total).alias(name) for name, total in sums.items())).collect():
        by_split[row.path, row.split_start].append(row)
    return [split_of(by_split[key], with_starts) for key in sorted(by_split)]


def splits_of(lines: DataFrame) -> list[Split]:
    """In order within each file. Looking for first lines slows the scan, and W3C logs start with a directive."""
    # One name from the JVM's list, since Python would fetch each of them by a call of its own.
    names = lines._jdf.inputFiles()
    if len(names) and re.search(r"(?i)\.log(\.gz)?$", names[0]):
        splits = scanned(lines, with_starts=False)
        if all(split.start for split in splits if split.offset == 0):
            return splits
    return scanned(lines, with_starts=True)
