"""Timing, memory and table helpers for the benchmarks."""

import gc
import os
import platform
import time
import tracemalloc
from pathlib import Path


def race(*runners, repeats=5, budget=12):
    """The best time and the result of each. They take turns, so that drift hits all alike."""
    best, results = [float("inf")] * len(runners), [None] * len(runners)
    began = time.perf_counter()
    for _ in range(repeats):
        for j, run in enumerate(runners):
            gc.collect()
            start = time.perf_counter()
            results[j] = run()
            best[j] = min(best[j], time.perf_counter() - start)
        if time.perf_counter() - began > budget:
            break
    return best, results


def peak_megabytes(run):
    """Of Python's and NumPy's allocations. A compiled library's own heap is not seen."""
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def seconds(value):
    return f"{value * 1000:.3g} ms" if value < 1 else f"{value:.3g} s"


def header(*columns):
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next(
        (line.split(": ")[1] for line in lines if "model name" in line), platform.machine()
    )
    return f"{model}, {os.cpu_count()} cores, Python {platform.python_version()}"
