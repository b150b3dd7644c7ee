"""What the job writes besides its report."""

from __future__ import annotations

import argparse
import re
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from .layouts import Layouts
from .refusal import Refusal
from .sql import adding, rows_where
from .survey import Survey
from .values import DAY_SECONDS

SPARK_FILE = re.compile(
    r"\.?(part-\d+-.*[0-9a-f]{8}(-[0-9a-f]{4}){3}-.*|_SUCCESS|_temporary|_(started|committed)_.*)(\.crc)?"
)


def save_errors(found: Survey, lines: DataFrame, path: str, mode: str) -> None:
    """Each lot of lines starts with its header, so every part file is a valid log."""
    layouts = Layouts(dict(enumerate(found.layouts)))
    directive = layouts.lookup(lambda layout: layout.day_directive)
    day = f"concat({directive}, date_from_unix_date(int(seconds DIV {DAY_SECONDS})), ' 00:00:00', chr(10))"
    errors = adding(
        rows_where(lines, "matches AND is_error"),
        header=f"concat({layouts.lookup(lambda layout: layout.header)}, IF({directive} = '' OR seconds IS NULL, '', {day}))",
        format=layouts.lookup(lambda layout: layout.framing),
    )
    previous = "lag(header) OVER (PARTITION BY shiftright(position, 20) ORDER BY position)"
    errors = adding(errors, value=f"concat(IF(header <=> {previous}, '', header), logged)")
    errors = errors.sortWithinPartitions("format", "position")
    is_mixed = len(found.by_framing()) > 1
    writer = errors.select("format", "value").write.partitionBy("format") if is_mixed else errors.select("value").write
    writer.mode(mode).text(path)


def average_time_table(table: str) -> str:
    return re.sub(r"[^.]+$", "AverageTime", table)


def foreign_file(system: Any, folder: Any) -> str | None:
    """A file in the folder that Spark did not write. Overwriting would delete it with the rest."""
    if not system.exists(folder):
        return None
    for status in system.listStatus(folder):
        name = status.getPath().getName()
        if status.isDirectory() and name.startswith("format="):
            inner = foreign_file(system, status.getPath())
            if inner:
                return inner
        elif not SPARK_FILE.fullmatch(name):
            return str(name)
    return None


def check_outputs(spark: SparkSession, options: argparse.Namespace, found: Survey) -> None:
    """Before the long work, and so that no output is written unless all can be."""
    jvm: Any = spark.sparkContext._jvm
    for output in filter(None, (options.errors, options.parquet)):
        path = jvm.org.apache.hadoop.fs.Path(output)
        system = path.getFileSystem(spark.sparkContext._jsc.hadoopConfiguration())
        folder = re.sub("^file:/+", "/", system.makeQualified(path).toString()).rstrip("/") + "/"
        if any((re.sub("^file:/+", "/", path) + "/").startswith(folder) for path in found.paths):
            raise Refusal(f"Cannot write {output}: it holds logs that are being read. Choose another place.")
        if system.exists(path) and not options.overwrite:
            raise Refusal(f"Cannot write {output}: it exists. Add --overwrite to replace it.")
        for part in [output] if output == options.errors else [f"{output}/requests", f"{output}/AverageTime"]:
            foreign = foreign_file(system, jvm.org.apache.hadoop.fs.Path(part))
            if foreign:
                raise Refusal(
                    f"Cannot write {part}: it holds {foreign}, which Spark did not write. Choose another place."
                )
    for table in (options.table, average_time_table(options.table)) if options.table else ():
        if spark.catalog.tableExists(table) and not options.overwrite:
            raise Refusal(f"Cannot write the table {table}: it exists. Add --overwrite to replace it.")
