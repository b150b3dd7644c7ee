"""Errors, slow resources and latency in W3C logs, JSON records and delimited text, on Spark 3.3 or later.

As a job:      spark-submit iislog_spark.py SOURCE... [--errors DIR] [--parquet DIR] [--table NAME]
As a library:  sc.addPyFile("iislog_spark.py"), then iislog_spark.read_requests(spark, SOURCE, ...)

A scan counts the lines of each split and collects the headers, so that a file can be parsed in parallel, once. No row
passes through Python.
"""

from __future__ import annotations

import argparse
import base64
import gc
import gzip
import json
import re
import sys
from contextlib import contextmanager
from typing import Iterator, Sequence

from pyspark.sql import SparkSession

from .description import Json
from .facts import DRAWN_OTHERS
from .filters import check_fields
from .outputs import average_time_table, check_outputs, save_errors
from .parse import parse
from .report import compact, report_of
from .survey import survey
from .tables import average_time, requests_of

BYTES_PER_PARTITION = 256 << 20


@contextmanager
def settings(spark: SparkSession, values: dict[str, str]) -> Iterator[None]:
    """For the time being, and only those that the user has not set."""
    unset = [name for name in values if spark.conf.get(name, None) is None]
    for name in unset:
        spark.conf.set(name, values[name])
    try:
        yield
    finally:
        for name in unset:
            spark.conf.unset(name)


def partitions_for(spark: SparkSession, size: int) -> dict[str, str]:
    count = max(spark.sparkContext.defaultParallelism, size // BYTES_PER_PARTITION)
    return {
        # It would make a job of every stage, only to find that count.
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.shuffle.partitions": str(count),
        # Less to plan and to compile.
        "spark.sql.optimizer.runtime.bloomFilter.enabled": "false",
        "spark.sql.ui.explainMode": "simple",
        "spark.sql.constraintPropagation.enabled": "false",
        "spark.sql.codegen.aggregate.map.twolevel.enabled": "false",
        "spark.sql.codegen.aggregate.splitAggregateFunc.enabled": "false",
        # A longer group is copied into a sorter, as the sample would be.
        "spark.sql.windowExec.buffer.in.memory.threshold": str(2 * DRAWN_OTHERS),
    }


def hand_over(name: str, text: str) -> None:
    print(f"iislog-{name}: {base64.b64encode(gzip.compress(text.encode(), 1)).decode()}", flush=True)


def run(spark: SparkSession, options: argparse.Namespace) -> Json:
    def step(name: str) -> None:
        print(f"iislog-progress: {name}", file=sys.stderr, flush=True)
        spark.sparkContext.setJobDescription(name)

    step("Finding the headers")
    with settings(spark, partitions_for(spark, 0)):
        found = survey(spark, options.sources)
    check_fields(found, options.conditions)
    check_outputs(spark, options, found)
    mode = "overwrite" if options.overwrite else "errorifexists"
    with settings(spark, partitions_for(spark, found.size)):
        lines = parse(found, lambda parsed: compact(found, parsed, options))
        report = report_of(found, lines, options, step, hand_over)
    if options.errors:
        step("Saving the error lines")
        save_errors(found, lines, options.errors, mode)
    if options.parquet or options.table:
        step("Writing the requests")
        requests = requests_of(spark, found, options.conditions)
    if options.parquet:
        requests.write.mode(mode).parquet(f"{options.parquet}/requests")
        written = spark.read.parquet(f"{options.parquet}/requests")
        average_time(written).coalesce(1).write.mode(mode).parquet(f"{options.parquet}/AverageTime")
    if options.table:
        requests.write.mode(mode).saveAsTable(options.table)
        average_time(spark.table(options.table)).coalesce(1).write.mode(mode).saveAsTable(
            average_time_table(options.table)
        )
    return report


def main(arguments: Sequence[str], spark: SparkSession | None = None) -> int:
    """Prints the report as one line of JSON."""
    parser = argparse.ArgumentParser(prog="iislog_spark.py", description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="+", help="files, folders or globs, at any path that Spark can read")
    parser.add_argument("--top", type=int, default=25, help="how many resources to rank")
    parser.add_argument("--errors", metavar="DIR", help="save the error lines, as valid logs")
    parser.add_argument("--parquet", metavar="DIR", help="write DIR/requests and DIR/AverageTime")
    parser.add_argument("--table", metavar="NAME", help="write the requests as this table, and AverageTime beside it")
    parser.add_argument("--overwrite", action="store_true", help="replace outputs that exist")
    # For the launchers. What they ask for is printed above the report.
    parser.add_argument(
        "--conditions", type=lambda text: json.loads(bytes.fromhex(text)), default=[], help=argparse.SUPPRESS
    )
    for name in ("--sample", "--fetch"):
        parser.add_argument(name, action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    try:
        report = run(spark or SparkSession.builder.appName("IIS Log Analyzer").getOrCreate(), options)
    except Exception as error:
        # Spark's own errors come with pages of JVM frames.
        causes = [
            line.strip() for line in str(error).splitlines() if line.strip() and not re.match(r"\s+(at |\.\.\.)", line)
        ]
        if "Unexpected end of input stream" in str(error):
            causes = ["A .gz file among the sources is cut short. The local engine names it, and reads what it holds."]
        print(f"iislog-error: {' '.join(causes[:4])[:2000]}", flush=True)
        return 1
    print(json.dumps(report), flush=True)
    return 0


if __name__ == "__main__":
    # The facts make no cycles to collect.
    gc.disable()
    sys.exit(main(sys.argv[1:]))
