"""The values of JSON records. Each object that a dialect has a path through is read as a map of texts."""

from __future__ import annotations

from typing import Tuple

from pyspark.sql import DataFrame

from .description import DESCRIPTION, Json
from .layouts import Layouts
from .named import named_field, read_named
from .parsed import BLANK, OTHER, Assumed, Parsed
from .sql import NO_TEXT, adding, any_of, first_of, fits, literal, one_of, present

Keys = Tuple[str, ...]

STRICT = "map('allowSingleQuotes', 'false', 'allowNonNumericNumbers', 'false')"


def objects_in(text: str) -> str:
    """One object is a list of one. So is one that some pipeline passed on as JSON in a string."""
    listed = f"concat({literal('[')}, {text}, {literal(']')})"
    return f"from_json(CASE ascii({text}) WHEN 123 THEN {listed} WHEN 91 THEN {text} END, 'array<map<string, string>>', {STRICT})"


def member(objects: str, key: str) -> str:
    return f"try_element_at(try_element_at({objects}, 1), {literal(key)})"


def ways_to(path: str, dialect: Json) -> list[Keys]:
    return [(*body, *path.split(".")) for body in (*((name,) for name in dialect.get("bodies", [])), ())]


class Paths:
    """Gives each object on the way to a value a column, so that it is parsed once."""

    def __init__(self, dialects: list[Json]) -> None:
        ways = [
            way
            for dialect in dialects
            for paths in (dialect.get("sign", []), *dialect["paths"].values())
            for path in paths
            for way in ways_to(path, dialect)
        ]
        ways += [("context", "data"), *((body, "") for dialect in dialects for body in dialect.get("bodies", []))]
        objects = sorted({way[:depth] for way in ways for depth in range(len(way))}, key=lambda keys: (len(keys), keys))
        self.columns = {keys: f"object{number}" for number, keys in enumerate(objects)}

    def added_to(self, lines: DataFrame) -> DataFrame:
        for depth in range(max(map(len, self.columns)) + 1):
            own = {name: self.at(keys) for keys, name in self.columns.items() if len(keys) == depth}
            lines = adding(lines, **{name: objects_in(text) for name, text in own.items()})
        return lines

    def at(self, keys: Keys) -> str:
        return member(self.columns[keys[:-1]], keys[-1]) if keys else "IF(ascii(text) = 123, text, NULL)"

    def value(self, path: str, dialect: Json) -> str:
        dotted = [self.at((path,))] if "." in path and "looseKeys" in dialect else []
        return first_of([*map(self.at, ways_to(path, dialect)), *dotted])


def any_path(path: str) -> str:
    """A user's path, in lower case. A key may hold points, and in a list the first item that has the path counts."""

    def step(text: str, key: str) -> str:
        own = f"try_element_at(map_values(map_filter(item, (key, _) -> lower(key) = {literal(key)})), 1)"
        # The list of one text names it, so that it is worked out once.
        items = f"flatten(transform(array({text}), whole -> {objects_in('whole')}))"
        return f"try_element_at(filter(transform({items}, item -> {own}), found -> found IS NOT NULL), 1)"

    keys, text, found = path.split("."), "text", []
    for depth, key in enumerate(keys):
        found.append(step(text, ".".join(keys[depth:])))
        text = step(text, key)
    return present(first_of(reversed(found)))


def with_dialect(rows: DataFrame, dialects: dict[int, Json], paths: Paths) -> DataFrame:
    """Also tells the lines that are no request."""
    other, top = DESCRIPTION["other"], paths.columns[()]
    rows = adding(rows, type=f"coalesce({', '.join(paths.at((key,)) for key in DESCRIPTION['kindKeys'])}, '')")
    by_kind = [
        (one_of("lower(type)", map(str.lower, each["kinds"])), n) for n, each in dialects.items() if "kinds" in each
    ]
    by_sign = [
        (" AND ".join(f"{paths.value(path, each)} NOT IN ('', '-')" for path in each["sign"]), n)
        for n, each in dialects.items()
        if "sign" in each
    ]
    rows = adding(rows, dialect=f"CASE {' '.join(f'WHEN {test} THEN {n}' for test, n in by_kind + by_sign)} END")

    def has(key: str) -> str:
        return f"array_contains(map_keys(try_element_at({top}, 1)), {literal(key)})"

    is_other = " OR ".join(
        [
            one_of("type", other["kinds"]),
            f"startswith(type, 'App') AND {has('time')}",
            f"{fits('type', '(?i)' + other['categories'])} AND {has('properties')}",
            f"{paths.at(('context', 'data'))} IS NOT NULL AND exists(map_values({top}[0]), v -> ascii(v) = 91)",
            *map(has, other["messageKeys"]),
        ]
    )
    bodies = sorted({name for dialect in dialects.values() for name in dialect.get("bodies", [])})
    is_broken = any_of(f"ascii({paths.at((name,))}) = 123 AND {paths.columns[(name,)]} IS NULL" for name in bodies)
    has_several = any_of(f"size({paths.columns[(name,)]}) > 1" for name in bodies)
    is_invalid = f"coalesce(size({top}) <> 1, true)"
    return adding(
        rows,
        layout=f"coalesce(dialect, {min(dialects)})",
        kind=f"CASE WHEN text = '' THEN {BLANK} WHEN dialect IS NULL AND NOT ({is_invalid}) AND ({is_other}) THEN {OTHER} END",
        problem=f"""CASE WHEN octet_length(value) > {DESCRIPTION["limits"]["lineBytes"]} THEN 'long:'
            WHEN {is_invalid} THEN 'json:' WHEN dialect IS NULL THEN 'unknown:' WHEN {is_broken} THEN 'json:' END""",
        assumed=f"IF({has_several}, {int(Assumed.several)}, 0)",
    )


def with_members(rows: DataFrame, dialects: dict[int, Json], paths: Paths) -> DataFrame:
    """The keys and values of the body and of the record, for the dialects whose keys vary in letter case."""

    def members(part: str, dialect: Json) -> str:
        objects = (paths.columns[way[:-1]] for way in ways_to("", dialect))
        return f"concat({', '.join(f'coalesce({part}(try_element_at({each}, 1)), array())' for each in objects)})"

    keys, values = (
        " ".join(f"WHEN {n} THEN {members(part, each)}" for n, each in dialects.items() if "looseKeys" in each)
        for part in ("map_keys", "map_values")
    )
    return adding(
        rows,
        keys=f"split(lower(array_join(CASE layout {keys} END, chr(0))), chr(0))",
        values=f"CASE layout {values} END",
    )


def parse_records(lines: DataFrame, layouts: Layouts) -> Parsed:
    dialects = {number: layout.dialect for number, layout in layouts.numbered.items()}
    paths = Paths(list(dialects.values()))
    rows = with_dialect(paths.added_to(lines), dialects, paths)

    if any("looseKeys" in dialect for dialect in dialects.values()):
        rows = with_members(rows, dialects, paths)

    def value_of(path: str, dialect: Json) -> str:
        loose = f"try_element_at(values, int(nullif(array_position(keys, {literal(path.lower())}), 0)))"
        if "looseKeys" not in dialect:
            return present(paths.value(path, dialect))
        return present(first_of([paths.value(path, dialect), loose]) if "." in path else loose)

    def raw(value: str) -> str:
        own = {
            n: first_of(value_of(path, each) for path in each["paths"].get(value, [])) for n, each in dialects.items()
        }
        cases = " ".join(f"WHEN {number} THEN {text}" for number, text in own.items() if text != NO_TEXT)
        return f"CASE layout {cases} END" if cases else NO_TEXT

    return Parsed(read_named(rows, layouts, raw, is_table=False), layouts, named_field(raw), any_path)
