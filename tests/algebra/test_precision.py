import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest
from mpmath import iv, mp

import methodlab as ml
from methodlab._algebra.precision import cached_property, exclusive, precision


def test_precision_nests_and_is_restored_after_an_error():
    before = mp.prec, iv.prec
    with pytest.raises(ZeroDivisionError), precision(200):
        with precision(80):
            assert (mp.prec, iv.prec) == (80, 80)
        assert (mp.prec, iv.prec) == (200, 200)
        mp.one / 0
    assert (mp.prec, iv.prec) == before


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_forked_child_does_not_wait_for_a_thread_of_its_parent():
    held, done = threading.Event(), threading.Event()

    @exclusive()
    def hold():
        held.set()
        done.wait()

    threading.Thread(target=hold).start()
    held.wait()
    child = multiprocessing.get_context("fork").Process(target=precision(80)(int), daemon=True)
    child.start()
    done.set()
    child.join(60)
    assert child.exitcode == 0


def test_a_cached_property_is_computed_once():
    class Counter:
        calls = 0

        @cached_property
        def first(self):
            self.calls += 1
            return self.calls

    counter = Counter()
    assert (counter.first, counter.first, counter.calls) == (1, 1, 1)


def bessel_kernel(x, y):
    return mpmath.besselj(0, x - y)  # raises and lowers the global precision by itself


def bounds(value):
    return value.lower, value.upper


def constant(digits):
    return bounds(ml.constants("ab3", lipschitz="sinh(1)", digits=digits).C2)


JOBS = [
    lambda: list(ml.solve("cos(x-y)", "1-cos(x)", n=24, digits=20).u),
    lambda: list(ml.solve("cos(x-y)", "1-cos(x)", n=24, digits=100).u),
    lambda: list(ml.solve(bessel_kernel, "x", n=8, digits=60).u),
    lambda: list(ml.solve(lambda x, y: float(bessel_kernel(x, y)), "x", n=8).u),
    lambda: ml.solve("erf(1) + x*y", "x", (0, "sinh(1)"), n=8, digits=40)("1/3"),
    lambda: constant(10),
    lambda: constant(200),
    lambda: str(ml.report(ml.recover([0.1429, -1.1429, 1], [-0.5714, 1.4286, 0]))),
    lambda: str(ml.ode_stability(ml.Method([-1, 1], ["1 - sqrt(2)/4", "sqrt(2)/4"]))),
]


def test_threads_give_the_serial_results_and_leave_the_precision_alone():
    before, interval = (mp.prec, iv.prec), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(lambda job: job(), JOBS * 4))
    finally:
        sys.setswitchinterval(interval)
    assert (mp.prec, iv.prec) == before
    assert together == [job() for job in JOBS] * 4


# Run in a process of its own, so that the caller's settings meet every cache while it is empty.
UNDER_SETTINGS = """
import decimal, pathlib, sys, mpmath
digits = int(sys.argv[1])
if digits:
    mpmath.mp.dps = mpmath.iv.dps = digits
    mpmath.mp.trap_complex = True
    decimal.setcontext(decimal.Context(2, decimal.ROUND_UP, traps=[decimal.Inexact]))
import methodlab as ml
pathlib.Path("typo.toml").write_text('''format = 1
[[claim]]
a = [0, 0, 0, -1, 1]
b = [-0.375, 1.541667, -2.485333, 2.291667, 0]
order = 4''')
abel = ml.solve("1/sqrt(x-y)", "x^2", n=300)
print(abs(abel.u - 8 / (3 * 3.141592653589793) * abel.x**1.5).max())
print(abel.u.tolist(), abel(0.123))
print(ml.solve(lambda x, y: float(mpmath.besselj(0, x - y)), "x", n=8).u.tolist())
print(ml.table(ml.solve("(x-y)^(-1/3)", "x", n=8, digits=30), format="csv"))
print(ml.Method([-1, 1], [0.123456, 0.876544]), ml.verify("typo.toml"))
print(ml.report("ab3", lipschitz="sinh(1)"), ml.report("ms4"), ml.report("bdf7"))
print(ml.table("bdf2..3", "fractional", power="1/3", numbers="decimals"), ml.ssp_limit(3, 6))
print(ml.admissible_region(ml.family(3, 3, fix={"a0": 0})), ml.worst_case("ab4"))
assert not digits or mpmath.mp.dps == digits
"""


def test_nothing_depends_on_the_callers_mpmath_or_decimal_context():
    def output(digits):
        command = [sys.executable, "-c", UNDER_SETTINGS, str(digits)]
        run = subprocess.run(command, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stdout

    usual = output(0)
    assert float(usual.split()[0]) < 1e-13
    assert output(5) == usual
    assert output(80) == usual
