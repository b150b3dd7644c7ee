"""Tells from the names of its columns what a table holds, as src/formats/records/match-columns.ts does."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .description import DESCRIPTION, Json

TABLES = DESCRIPTION["tables"]


def column_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


@dataclass
class ColumnMatch:
    dialect: Json
    # The dialect's paths, as the table spells those that it has.
    paths: dict[str, list[str]]
    names: list[str]

    @property
    def used(self) -> set[str]:
        return {name for names in self.paths.values() for name in names}

    @property
    def found(self) -> list[str]:
        return [field for field, values in TABLES["givenBy"].items() if any(value in self.paths for value in values)]

    @property
    def misses_one(self) -> bool:
        """Whether an unused column looks like a main field for which the dialect has none."""
        unused = [column_key(name) for name in self.names if name not in self.used]
        lacking = [each for field, likely in TABLES["likely"].items() if field not in self.found for each in likely]
        return any(re.search(pattern, key) for pattern in lacking for key in unused)

    @property
    def may_be_other(self) -> bool:
        """Whether it may hold totals, or other telemetry. In doubt it does, and is refused."""
        is_wide, is_whole = len(self.used) > TABLES["maxKeys"], len(self.found) == len(TABLES["givenBy"])
        has_kinds = any(name != "type" for name in self.paths.get("kind", []))
        unused = " ".join(re.sub("([a-z])(?=[A-Z])|_", r"\1 ", name) for name in self.names if name not in self.used)
        has_total = (
            not is_wide and "weight" not in self.paths and re.search(rf"(?i)\b({TABLES['totalWords']})\b", unused)
        )
        return bool(has_total) or any(
            not (is_wide if other["holds"] == "totals" else has_kinds)
            and other.get("hasDurations", not is_whole)
            and all(any(re.fullmatch(each, name, re.IGNORECASE) for name in self.names) for each in other["columns"])
            for other in TABLES["otherExports"]
        )

    def score(self, is_portal: bool) -> float:
        """0 if the dialect does not explain the table well enough."""
        paths, found, used = self.paths, self.found, self.used
        if len(found) < 2 or not ("status" in found or {"ms", "resource", "kind"} & set(paths)):
            return 0
        main = [*(value for field in found for value in TABLES["givenBy"][field]), "kind"]
        keys = [column_key(name) for value in main for name in paths.get(value, [])]
        has_own_name = any(not re.search(TABLES["plainWords"], key) for key in keys)
        is_whole = len(used) == len(self.names) and len(found) > 2 and "date" not in paths and "unit" in self.dialect
        if not (has_own_name or is_portal or (is_whole and {"url", "status"} & set(paths))):
            return 0
        spelt = used & {name for names in self.dialect["paths"].values() for name in names}
        return 1000 * len(found) + len(used) + len(spelt) / 1000


def match_of(dialect: Json, names: list[str]) -> ColumnMatch:
    keys, paths = [column_key(name) for name in names], {}
    for value, own in dialect["paths"].items():
        found = [name for path in map(column_key, own) for name, key in zip(names, keys) if key == path]
        # Beside TimeGenerated, Time is a time of day.
        found = [name for name in dict.fromkeys(found) if name != "Time" or "TimeGenerated" not in found]
        if found:
            paths[value] = found
    return ColumnMatch(dialect, paths, names)


def match_columns(names: list[str], is_portal: bool) -> list[ColumnMatch]:
    """The dialects that explain it best, the first of them first."""
    scored = [(match.score(is_portal), match) for match in (match_of(each, names) for each in TABLES["dialects"])]
    scored.sort(key=lambda each: -each[0])
    return [match for score, match in scored if int(score) == int(scored[0][0]) > 0]
