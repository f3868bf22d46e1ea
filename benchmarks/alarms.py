"""Missed and false warnings of a wrong solution:  python benchmarks/alarms.py"""

import math
import sys
from pathlib import Path

from measure import header, row

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from random_equations import delayed_case, formula_case, narrow_case, sound_case

SWEEPS = {
    "delayed response": (delayed_case, 6000),
    "the same, as formulas in each arithmetic": (formula_case, 1000),
    "well posed, or really growing": (sound_case, 2000),
}
NARROW = 200

header(
    "equations",
    "number",
    "off by over 100%",
    "of those, silent",
    "within 10%",
    "of those, called useless",
)
for name, (case, count) in SWEEPS.items():
    outcomes = [case(seed) for seed in range(count)]
    bad = [each for each in outcomes if each.error > 1]
    good = [each for each in outcomes if each.error < 0.1]
    silent, alarmed = sum(not each.alarm for each in bad), sum(each.says_useless for each in good)
    row(name, count, len(bad), silent, len(good), alarmed)

header(
    "narrow kernels",
    "number",
    "refused",
    "off by over 5%",
    "of those, silent",
    "within 1%",
    "of those, called far off",
)
for kind in (1, 2):
    outcomes = [narrow_case(seed, kind) for seed in range(NARROW)]
    refused = sum(math.isnan(each.error) for each in outcomes)
    bad = [each for each in outcomes if each.error > 0.05]
    good = [each for each in outcomes if each.error < 0.01]
    silent, alarmed = sum(not each.alarm for each in bad), sum(bool(each.alarm) for each in good)
    row(f"kind {kind}", NARROW, refused, len(bad), silent, len(good), alarmed)
