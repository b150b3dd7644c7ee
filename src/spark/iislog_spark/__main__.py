"""Errors, slow resources and latency in W3C logs and Application Insights exports, on Spark 3.3 or later.

As a job:      spark-submit iislog_spark.py SOURCE... [--errors DIR] [--parquet DIR] [--table NAME]
As a library:  sc.addPyFile("iislog_spark.py"), then iislog_spark.read_requests(spark, SOURCE, ...)

A first pass counts the lines of each split and collects the directives; the second gives each line its number and its
layout, so a file is read in parallel. No row passes through Python.
"""

from __future__ import annotations

import argparse
import json
import re
import sys
from typing import Sequence

from pyspark.sql import SparkSession

from .first_pass import survey
from .layouts import Json
from .outputs import average_time_table, check_outputs, save_errors
from .report import compact, report_of
from .second_pass import parse
from .tables import average_time, requests_of


def run(spark: SparkSession, options: argparse.Namespace) -> Json:
    def step(name: str) -> None:
        print(f"iislog-progress: {name}", file=sys.stderr, flush=True)
        spark.sparkContext.setJobDescription(name)

    step("Finding the headers")
    found = survey(spark, options.sources)
    check_outputs(spark, options, found)
    parsed = parse(spark, found)
    lines = compact(parsed).persist()
    try:
        report = report_of(found, lines, options.top, step)
        mode = "overwrite" if options.overwrite else "errorifexists"
        if options.errors:
            step("Saving the error lines")
            save_errors(lines, options.errors, mode, 0 < len(found.json_paths) < len(found.files))
    finally:
        lines.unpersist()
    if options.parquet:
        step("Writing Parquet")
        requests_of(spark, found, parsed).write.mode(mode).parquet(f"{options.parquet}/requests")
        written = spark.read.parquet(f"{options.parquet}/requests")
        average_time(written).coalesce(1).write.mode(mode).parquet(f"{options.parquet}/AverageTime")
    if options.table:
        step("Writing the table")
        requests_of(spark, found, parsed).write.mode(mode).saveAsTable(options.table)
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
    options = parser.parse_args(arguments)
    try:
        report = run(spark or SparkSession.builder.appName("IIS Log Analyzer").getOrCreate(), options)
    except Exception as error:
        # Spark's own errors come with pages of JVM frames.
        causes = [
            line.strip() for line in str(error).splitlines() if line.strip() and not re.match(r"\s+(at |\.\.\.)", line)
        ]
        print(f"iislog-error: {' '.join(causes[:4])[:2000]}", flush=True)
        return 1
    print(json.dumps(report), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
