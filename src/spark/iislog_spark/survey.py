"""From the headers and the line counts of the splits, gives every line its number and its layout."""

from __future__ import annotations

import json
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from typing import Iterator, Sequence
from urllib.parse import unquote

from pyspark.sql import DataFrame, SparkSession

from .description import Json
from .formats import PADDING, first_line, names_columns, refuse_headless_row, refuse_other_line
from .headers import JOINED, QUOTED_DIRECTIVE, Header
from .layouts import JSON_LAYOUTS, Layout, Layouts, layout_of
from .refusal import Refusal, Unreadable
from .sources import check_found, check_left_out, check_sources, file_name
from .splits import Split, read_lines, splits_of
from .sql import literal

# A line's position is its number, below the number of its file.
LINE_BITS = 40
FILE_NUMBER = f"shiftright(position, {LINE_BITS})"
LINE_NUMBER = f"position % {2**LINE_BITS}L"
# Spark's ids have the partition above so many bits.
ID_BITS = 33
# In the place of a layout's number. Each record of JSON has its own.
LEFT_OUT, ANY_JSON = -1, -2
SEGMENT = "first_id long, last_id long, block long, size long, bias long, layout int, joined_line long, date_line long"


@dataclass
class Survey:
    """A segment is the consecutive lines of one split that share a layout."""

    lines: DataFrame
    layouts: list[Layout] = field(default_factory=lambda: list(JSON_LAYOUTS))
    segments: list[Json] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)
    json_paths: list[str] = field(default_factory=list)
    unread: list[Json] = field(default_factory=list)
    size: int = 0
    line_count: int = 0
    json_dialects: int = 0
    numbers: dict[str, int] = field(default_factory=dict)

    def number_of(self, layout: Layout) -> int:
        if self.numbers.setdefault(layout.header, len(self.layouts)) == len(self.layouts):
            self.layouts.append(layout)
        return self.numbers[layout.header]

    def by_framing(self) -> dict[str, Layouts]:
        used = {segment["layout"] for segment in self.segments}
        if ANY_JSON in used:
            used |= {number for number in range(len(JSON_LAYOUTS)) if self.json_dialects >> number & 1} or {0}
        found: dict[str, dict[int, Layout]] = defaultdict(dict)
        for number, layout in enumerate(self.layouts):
            if number in used:
                found[layout.framing][number] = layout
        return {framing: Layouts(numbered) for framing, numbered in found.items()}

    def place_of(self, position: int) -> Json:
        return {"file": self.files[position >> LINE_BITS], "line": position % 2**LINE_BITS}

    def segments_by_partition(self) -> list[list[Json]]:
        """Each list ends with a segment of no split, for any lines that the scan did not see."""
        found: dict[int, list[Json]] = defaultdict(list)
        for segment in self.segments:
            found[segment["first_id"] >> ID_BITS].append(segment)
        for own in found.values():
            own.append({"first_id": 1 + max(segment["last_id"] for segment in own)})
        return [found[partition] for partition in range(1 + max(found))]

    def placed_lines(self) -> DataFrame:
        """Every line, with its position and its segment's layout."""
        # From a literal, so that the executors need no Python. A join would take a job of its own.
        listed = f"from_json({literal(json.dumps(self.segments_by_partition()))}, 'array<array<struct<{SEGMENT}>>>')"
        rows = self.lines.selectExpr("*", f"inline_outer(try_element_at({listed}, 1 + int(shiftright(id, {ID_BITS}))))")
        moved = "raise_error('The logs, or the settings that split them, changed while they were read.')"
        has_joined = any(segment.get("joined_line") for segment in self.segments)
        return rows.where("coalesce(id BETWEEN first_id AND last_id, true)").selectExpr(
            "value",
            "id + bias AS position",
            f"IF(split_start = block AND split_size = size, layout, {moved}) AS layout",
            f"{has_joined} AND (id + bias) % {2**LINE_BITS}L <=> joined_line AS is_joined",
            "date_line",
        )


def header_changes(splits: list[Split], first: Header) -> Iterator[tuple[int, Header, bool]]:
    """For each directive: its line, the header below it, and whether it was joined on to a row."""
    header, lines_before, last = first, 0, 0
    for split in splits:
        for line_id, padded in split.directives:
            text, line = padded.strip(PADDING), lines_before + 1 + line_id - split.first_id
            if re.match(QUOTED_DIRECTIVE, text) and layout_of(header.for_rows).framing == "w3c":
                text = text.replace('"', "")
            joined = None if text.startswith("#") else re.search(JOINED, text)
            if joined:
                # A row that fits only holds such text; one that does not had another log joined on.
                layout = layout_of(header.for_rows)
                if layout.framing == "table" or len(layout.names) in (len(text.split(" ")), len(text.split())):
                    continue
            header = replace(header, software_is_fresh=header.software_is_fresh and line == last + 1)
            header, last = header.after(text[joined.start() :] if joined else text, line), line
            yield line, header, joined is not None
        lines_before += split.lines


def blocks_of(found: Survey, splits: list[Split], first: Header) -> list[Json]:
    """The runs of a file's lines that share a layout. Each begins with its directives, which any layout can read."""
    headers, joined, last = {1: first}, {}, 0
    start = 1
    for line, header, is_joined in header_changes(splits, first):
        if is_joined:
            joined[start] = line
        start = line + 1 if is_joined else start if line == last + 1 else line
        headers[start], last = header, line
    blocks: list[Json] = []
    for start, header in headers.items():
        layout = layout_of(header.for_rows)
        own = {"layout": found.number_of(layout), "date_line": layout.day and header.date_line}
        if (
            not blocks
            or start in joined
            or blocks[-1]["joined_line"]
            or any(blocks[-1][key] != own[key] for key in own)
        ):
            blocks.append({"start": start, "joined_line": joined.get(start), **own})
    return blocks


def segments_of(file: int, splits: list[Split], blocks: list[Json]) -> Iterator[Json]:
    starts, first_line = [block["start"] for block in blocks], 1
    for split in splits:
        end_line, to_id = first_line + split.lines, split.first_id - first_line
        for at in range(bisect_right(starts, first_line) - 1, bisect_left(starts, end_line)):
            first, end = max(first_line, starts[at]), min([end_line, *starts[at + 1 : at + 2]])
            place = {"first_id": first + to_id, "last_id": end - 1 + to_id, "bias": (file << LINE_BITS) - to_id}
            yield {**blocks[at], **place, "block": split.offset, "size": split.size}
        first_line = end_line


def leave_out(found: Survey, name: str, splits: list[Split], message: str) -> None:
    found.segments += segments_of(len(found.files), splits, [{"start": 1, "layout": LEFT_OUT}])
    found.unread.append({"file": name, "message": message})


def add_file(found: Survey, name: str, splits: list[Split]) -> None:
    start = splits[0].start or b""
    if re.match(rb'\s*(\{|\[\s*($|[{"\]]))', start) and not any(split.has_log_keys for split in splits):
        return leave_out(found, name, splits, "it is JSON in which nothing has a status or a duration.")
    line = first_line(start)
    is_json = line.startswith("{")
    header = Header(fields=line if names_columns(line) else "")
    if not header.fields and not is_json:
        refuse_other_line(line)
        refuse_headless_row(line)
        if not any(re.search(r"(?i)#\s*fields\s*:", text) for split in splits for _, text in split.directives):
            return leave_out(found, name, splits, "it has no #Fields line, and starts with no header row or JSON.")
    if any(split.not_utf8 for split in splits):
        raise Unreadable("text that is not UTF-8")
    blocks = [{"start": 1, "layout": ANY_JSON}] if is_json else blocks_of(found, splits, header)
    found.segments += segments_of(len(found.files), splits, blocks)
    found.files.append(name)
    found.paths.append(unquote(splits[0].path))
    found.json_paths += found.paths[-1:] if is_json else []
    found.json_dialects |= reduce(or_, (split.dialects for split in splits)) if is_json else 0
    # A split in which no line starts is not seen.
    found.size += splits[-1].offset + splits[-1].size
    found.line_count += sum(split.lines for split in splits)


def survey(spark: SparkSession, sources: Sequence[str]) -> Survey:
    check_sources(sources)
    found = Survey(read_lines(spark, sources))
    by_file: dict[str, list[Split]] = defaultdict(list)
    for split in splits_of(found.lines):
        by_file[split.path].append(split)
    check_found(sources, list(by_file))

    def order(path: str) -> tuple[int, list[str]]:
        named = (index for index, source in enumerate(sources) if source.rstrip("/") in unquote(path))
        return next(named, len(sources)), unquote(path).split("/")

    for path in sorted(by_file, key=order):
        name = file_name(path, sources)
        try:
            add_file(found, name, by_file[path])
        except Unreadable as kind:
            raise kind.of(name) from None
    if found.unread:
        read = set(found.paths)
        check_left_out(spark, {path: file_name(path, sources) for path in by_file if unquote(path) not in read})
    if any(layout.has_start_date for layout in found.layouts):
        found.layouts = [layout.ending_start_date() for layout in found.layouts]
    if not found.files:
        raise Refusal(
            " ".join(f"{each['file']}: {each['message']}" for each in found.unread[:10]) or "The sources are empty."
        )
    return found
