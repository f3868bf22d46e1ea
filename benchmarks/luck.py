"""Whether the optimiser's answer depends on its seed:  python benchmarks/luck.py [first [last]]

Each result must be within 2% of the best for its brief, or say that it is in doubt. A warning that
the method is unfit to use does not count as saying so. The times are of the processor.
"""

import sys
import time
import warnings

from measure import header, machine, row, seconds

import methodlab as ml
from methodlab._figures.registry import FIGURES

SEEDS, TOLERANCE = range(5), 0.02
ADAMS = ml.family(4, 6, fix={f"a{j}": 0 for j in range(5)})


def bounded(goal, error_constant, damping=None, margin=0.1, **more):
    at_most = {"error_constant": error_constant} | ({} if damping is None else {"damping": damping})
    return {"goal": goal, "at_most": at_most, "margin": margin, **more}


BRIEFS = [
    ((6, 7), bounded("angle", "1/7", "1/2")),
    ((5, 6), bounded("angle", "1/6", "1/2")),
    ((4, 6), bounded("angle", "1/5", "1/4")),
    ((6, 6), bounded("angle", "1/7")),
    ((3, 4), bounded("angle", "1/10", "4/5", margin=0)),
    ((4, 5), bounded("angle", "1/2", 0, margin=0)),
    ((5, 7), bounded("angle", "1/2", 0, margin=0)),
    ((5, 5), bounded("damping", "1/3", at_least={"angle": 70})),
    ((4, 4), {"goal": "error_constant", "at_least": {"angle": 80}, "at_most": {"damping": "1/2"}}),
    ((3, 5), bounded("real_interval", "1/2")),
    ((ADAMS,), {"goal": "real_interval"}),
    ((4, 5), bounded("imaginary_interval", "1/2")),
    ((3, 3), {"goal": "error_constant", "at_least": {"real_interval": "1/2"}, "margin": 0.1}),
    ((2, 4), {"goal": "ssp", "margin": 0.6}),
    ((3, 4, 0), {}),
    ((4, 5), {"at_least": {"real_interval": "2/5"}}),
    ((4, 5, 2), {"start_gain_cap": None}),
    ((5, 6), {"margin": 0.2}),
    ((7, 7), {}),
    ((6, 8), {}),
]


def attempt(shape, options, seed):
    """The figure of the goal, and whether it came with a doubt."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        method = ml.optimize(*shape, seed=seed, **options)
    figure = float(FIGURES[options.get("goal", "worst_case")].size_of(method))
    return figure, any("try other seeds" in str(each.message) for each in caught)


def sweep(briefs):
    """The number of results that fall short in silence."""
    header("order, steps, lag", "brief", "best", "worst", "in doubt", "silently short", "time")
    total = 0
    for shape, options in briefs:
        start, sign = time.process_time(), FIGURES[options.get("goal", "worst_case")].sign
        found = sorted((attempt(shape, options, s) for s in SEEDS), key=lambda r: sign * r[0])
        took, best, worst = time.process_time() - start, found[0][0], found[-1][0]
        short = sum(abs(value - best) > TOLERANCE * best and not said for value, said in found)
        doubts, total = sum(said for _, said in found), total + short
        name = "Adams type, 4, 6" if shape == (ADAMS,) else ", ".join(map(str, shape))
        row(name, options, f"{best:.4g}", f"{worst:.4g}", doubts, short, seconds(took / len(SEEDS)))
    return total


if __name__ == "__main__":
    print(machine())
    ends = [int(argument) for argument in sys.argv[1:]] + [None, None]
    missed = sweep(BRIEFS[ends[0] : ends[1]])
    print(f"\n{missed} result(s) fell short in silence")
    sys.exit(missed > 0)
