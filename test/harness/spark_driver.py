"""Runs the job, or a piece of Python, for each line of JSON on standard input."""

import contextlib
import io
import json
import os
import signal
import subprocess
import sys
import threading
import time

from pyspark.sql import SparkSession

master, dist = sys.argv[1:]
spark = SparkSession.builder.master(master).getOrCreate()
sc = spark.sparkContext
sc.setLogLevel("ERROR")
sc.addPyFile(os.path.join(dist, "iislog_spark.py"))


def kill_an_executor(killed, done):
    """In the second stage that reads the splits, which parses them. The executors are children of this driver's JVM."""
    tracker, reading = sc.statusTracker(), set()
    while not done.is_set():
        stages = [stage for stage in map(tracker.getStageInfo, tracker.getActiveStageIds()) if stage]
        reading |= {stage.stageId for stage in stages if stage.numTasks > 10}
        if len(reading) > 1 and any(0 < stage.numCompletedTasks < stage.numTasks - 2 for stage in stages):
            found = subprocess.check_output(["pgrep", "-P", str(sc._gateway.proc.pid), "-f", "ExecutorBackend"])
            os.kill(int(found.split()[0]), signal.SIGKILL)
            return killed.set()
        time.sleep(0.02)


for line in sys.stdin:
    request, printed, killed, done = json.loads(line), io.StringIO(), threading.Event(), threading.Event()
    spark.conf.set("spark.sql.files.maxPartitionBytes", request.get("splitBytes", 128 << 20))
    spark.conf.set("spark.sql.files.openCostInBytes", 0 if "splitBytes" in request else 4 << 20)
    if request.get("kill"):
        threading.Thread(target=kill_an_executor, args=(killed, done)).start()
    with contextlib.redirect_stdout(printed):
        if "code" in request:
            try:
                exec(request["code"], {"spark": spark, "sc": sc})
            except Exception as error:
                print(f"iislog-error: {error}"[:3000])
        else:
            __import__("iislog_spark").main(request["args"], spark)
    done.set()
    print(json.dumps({"printed": printed.getvalue(), "killed": killed.is_set()}), flush=True)
spark.stop()
