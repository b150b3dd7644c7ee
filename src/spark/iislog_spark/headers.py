"""The directives that govern a row, as src/formats/framing reads them."""

from __future__ import annotations

import calendar
import csv
import re
import time
from dataclasses import dataclass, replace

ANY_DIRECTIVE = r"#\s*[\w-]+\s*:"
# As a spreadsheet saves one.
QUOTED_DIRECTIVE = r'^"#\s*[\w-]+:'
# Where a log with no final line end had another joined on.
JOINED = r"#(?:Software|Version|Date|Start-Date|Fields):"
ZONE_SUFFIX = re.compile(r"(.+?) ?(?:\[(.+)\]|\((UTC)\))", re.IGNORECASE)


def directive_value(directive: str) -> str:
    return directive.partition(":")[2].strip()


@dataclass(frozen=True)
class Header:
    software: str = ""
    version: str = ""
    date: str = ""
    # A #Fields line, or a table's row of column names.
    fields: str = ""
    software_is_fresh: bool = False
    date_line: int = 0

    def after(self, directive: str, line: int) -> Header:
        name = directive[1:].partition(":")[0].strip().lower()
        if name == "software":
            return replace(self, software=directive, software_is_fresh=True)
        if name == "version":
            # Another producer's log may have been joined on.
            return replace(self, version=directive, software=self.software if self.software_is_fresh else "")
        if name == "fields":
            return replace(self, fields=directive)
        return replace(self, date=directive, date_line=line) if name in ("date", "start-date") else self

    @property
    def for_rows(self) -> Header:
        """Equal for headers under which rows read the same."""
        return replace(self, software_is_fresh=False, date_line=0)

    @property
    def has_start_date(self) -> bool:
        return bool(re.match(r"(?i)#\s*start", self.date))

    @property
    def day(self) -> tuple[int, int] | None:
        """The midnight and the second of the day of its #Date line."""
        date, clock, *_ = [*re.findall(r"[^\s,;]+", directive_value(self.date)), "", ""]
        for spelling in ("%Y-%m-%d", "%d-%b-%Y", "%m/%d/%Y"):
            try:
                midnight = calendar.timegm(time.strptime(date, spelling))
            except ValueError:
                continue
            return midnight, sum(int(part) * unit for part, unit in zip(re.findall(r"\d+", clock), (3600, 60, 1)))
        return None


@dataclass(frozen=True)
class ColumnNames:
    names: list[str]
    # Empty where blanks stand between the values, as in a W3C log.
    separator: str
    # By name: the zone that the Azure portal puts after a column of times.
    zones: dict[str, str]


def delimited_names(text: str, separator: str) -> list[str]:
    names = [name.strip() for name in next(csv.reader([text.replace("\0", "")], delimiter=separator), [])]
    while names and not names[-1]:
        names.pop()
    return names


def column_names(fields: str) -> ColumnNames:
    is_directive = fields.startswith("#")
    text = re.sub("^[,;]", "", directive_value(fields)) if is_directive else fields
    separator = max(",;\t|", key=lambda each: len(delimited_names(text, each)))
    written, words = delimited_names(text, separator), re.findall(r'[^\s,;"]+', text)
    # CloudFront and WebLogic are W3C logs with tabs. A spreadsheet puts one after the colon too.
    is_w3c_tabs = is_directive and separator == "\t" and not re.match(r"[^:]*:\t", fields)
    if len(written) < 2 or is_w3c_tabs or (is_directive and 2 * len(written) <= len(words)):
        return ColumnNames(words, "", {})
    names, zones = [], {}
    for number, name in enumerate(written, 1):
        match = ZONE_SUFFIX.fullmatch(name[:200])
        if match and re.search("(?i)time|date", name):
            name = match[1]
            zones[name] = match[2] or match[3]
        names.append(name or f"column{number}")
    return ColumnNames(names, separator, zones)
