"""Proven best SSP coefficients, and short methods near them:  python benchmarks/ssp.py"""

import math
import time

from measure import header, machine, row, seconds

import methodlab as ml
from methodlab._algebra.decimals import decimal_text
from methodlab._design.ssp import best_ssp_method

EXPLICIT = [(2, 32), (3, 4), (3, 6), (4, 5), (4, 6), (5, 7), (6, 10), (10, 30)]
IMPLICIT = [(3, 3), (4, 4), (15, 32)]


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), seconds(time.process_time() - start)


def enclosure(best):
    if best.lower == best.upper:
        return best.upper
    low, high = decimal_text(best.lower, 13, math.floor), decimal_text(best.upper, 13, math.ceil)
    return f"{low} to {high}"


def ssp_table():
    header("order", "steps", "lag", "best", "time", "rounding loses", "denominator", "time")
    for shape in [(*pair, 1) for pair in EXPLICIT] + [(*pair, 0) for pair in IMPLICIT]:
        best, proving = timed(ml.ssp_limit, *shape)
        short, rounding = timed(best_ssp_method, *shape)
        reached = min(-a / b for a, b in zip(short.a[:-1], short.b) if b)
        loss = f"{float(1 - reached / best.upper):.2%}"
        denominator = math.lcm(*(value.q for value in short.a + short.b))
        row(*shape, enclosure(best), proving, loss, denominator, rounding)


if __name__ == "__main__":
    print(machine())
    ssp_table()
