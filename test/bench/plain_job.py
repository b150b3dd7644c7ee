"""What a Spark user would write for the benchmark's log: count, mean and exact p95, by resource and by minute."""

import json
import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

SCHEMA = (
    "date string, time string, server string, method string, resource string, query string, port int, user string, "
    "client string, agent string, referrer string, status int, substatus int, win32 long, sent long, received long, ms long"
)
rows = SparkSession.builder.getOrCreate().read.csv(sys.argv[1], SCHEMA, sep=" ", comment="#")
figures = F.count("*").alias("count"), F.avg("ms").alias("mean"), F.expr("percentile(ms, 0.95)").alias("p95")
slowest = rows.groupBy("resource").agg(*figures).orderBy(F.desc("mean"), "resource").limit(25).collect()
minutes = rows.groupBy(F.expr("concat(date, 'T', left(time, 5), ':00Z')")).agg(*figures).collect()
print(json.dumps([slowest, sorted(minutes)]))
