import numpy as np
import pytest

import methodlab as ml


def noisy(function, delta, seed=0):
    random = np.random.default_rng(seed)
    return lambda x: function(x) + random.uniform(-delta, delta, np.shape(x))


def hat_integral(x):
    return np.where(x <= 0.5, x**2, 2 * x - x**2 - 0.5)


def wave(x):
    """f for k = cos(x - y) and u = cos(20y)."""
    return (20 * np.sin(20 * x) - np.sin(x)) / 399


def error(solution):
    return abs(solution.u - np.cos(20 * solution.x)).max()


def test_the_a_priori_rule():
    assert [ml.a_priori_n(n**-5.0, 4) for n in (32, 1000)] == [32, 1000]
    assert ml.a_priori_n(1e-6, 2, (1, 4)) == 300


@pytest.mark.parametrize("threshold", [13, "paper"])
def test_table_4(threshold):
    deltas = [1e-5 / 4**j for j in range(5)]
    chosen = [
        ml.balance(1, noisy(hat_integral, d), d, method="ab2", threshold=threshold).n
        for d in deltas
    ]
    assert chosen == [92, 146, 232, 740, 1176]


@pytest.mark.parametrize("method", ["ab2", "ab4", "bdf4"])
@pytest.mark.parametrize("delta", [1e-4, 1e-7])
@pytest.mark.filterwarnings("ignore:the solution may be far off")  # the coarsest fixed steps
def test_sharp_balancing_comes_near_the_best_step(method, delta):
    f = noisy(wave, delta)(np.linspace(0, 1, 4097))
    best = min(
        error(ml.solve("cos(x-y)", f[:: 2**k], method=method, delta=delta)) for k in range(9)
    )
    assert error(ml.balance("cos(x-y)", f, delta, method=method)) <= 2.5 * best


def test_the_record_of_a_run():
    f = noisy(wave, 1e-6)(np.linspace(0, 1, 2049))
    early, classical = (ml.balance("cos(x-y)", f, 1e-6, early_stop=stop) for stop in (True, False))
    assert [trial.n for trial in classical.trials] == [2**k for k in range(11, 2, -1)]
    assert [trial.passed for trial in early.trials] == [True] * (len(early.trials) - 1) + [False]
    stop, coarse = early.stopped_by, early.trials[-1].solution
    fine = next(trial.solution for trial in early.trials if trial.n == stop.finer_n)
    assert stop.n == coarse.n == early.n // 2
    assert stop.difference == pytest.approx(abs(coarse(stop.x) - fine(stop.x)))
    bounds = [s.noise_bound[round(stop.x * s.n)] for s in (coarse, fine)]
    assert stop.difference > stop.threshold == pytest.approx(1.05 * sum(bounds))
    clean = ml.solve("cos(x-y)", wave, n=early.n)
    assert (abs(early.u - clean.u) <= early.noise_bound).all()


def test_the_classical_form_can_pass_a_step_that_the_early_form_never_reaches():
    # BDF1 gives backward differences: (0, 0, 16, 0, 4), (8, 8, 2) and (5, 5) for n = 4, 2, 1.
    # The thresholds against n = 4 and n = 2 are 7.6 and 3.8.
    f, options = [0, 0, 4, 4, 5], {"method": "bdf1", "threshold": 1, "ladder": [1, 2, 4]}
    runs = {}
    for early in (True, False):
        with pytest.warns(ml.MethodLabWarning, match="of the ladder"):
            runs[early] = ml.balance(1, f, 1.9, early_stop=early, **options)
    assert [trial.passed for trial in runs[False].trials] == [True, False, True]
    assert (runs[True].n, len(runs[True].trials), runs[False].n) == (4, 2, 1)


@pytest.mark.parametrize("count", [1001, 1538, 3000])
def test_samples_of_any_length_and_a_sampled_kernel(count):
    x = np.linspace(0, 1, count)
    solution = ml.balance(ml.Convolution(np.cos(x)), noisy(wave, 1e-6)(x), 1e-6, kappa=2)
    stride = round(solution.h * (count - 1))
    assert stride in (4, 16) and solution.x == pytest.approx(x[::stride][:-1])
    assert error(solution) < 0.01


def test_the_units_do_not_matter():
    plain = ml.balance("cos(x-y)", noisy(wave, 1e-6), 1e-6)
    scaled = ml.balance(
        "1000*cos((x-y)/50)", noisy(lambda x: 1e8 * wave(x / 50), 100), 100, (0, 50)
    )
    assert scaled.n == plain.n and scaled.u == pytest.approx(plain.u * 2000, abs=1e-6)


def test_a_general_kernel_on_a_long_ladder():
    f = noisy(lambda x: (1 + x) * wave(x), 1e-7)(np.linspace(0, 1, 4097))
    assert error(ml.balance("(1 + x)*cos(x-y)", f, 1e-7)) < 5e-4


@pytest.mark.filterwarnings("ignore:.*coarsest")
def test_the_papers_threshold_scales_the_rows_labels_its_estimates_and_keeps_h_bar():
    f = noisy(wave, 1e-6)(np.linspace(0, 1, 2049))
    estimated = ml.balance("(2 + x)*cos(x-y)", f, 1e-6, method="bdf4", threshold="paper")
    assert "L <= 0.84" in estimated.notes[0] and "(estimated)" in estimated.notes[0]
    given = ml.balance(
        "cos(x-y)", f, 1e-6, method="bdf4", threshold="paper", lipschitz="sin(1)", kernel_max=1
    )
    assert "C2 = 5.0267E+8" in given.notes[0] and "estimated" not in given.notes[0]
    assert given.h <= float(ml.constants("bdf4", "sin(1)").h_bar) < 2 * given.h


@pytest.mark.parametrize("draw", ["uniform", "normal"])
def test_an_estimated_noise_level_is_labelled_and_works(draw):
    x, random = np.linspace(0, 1, 20001), np.random.default_rng(1)
    noise = (
        random.uniform(-(3**0.5), 3**0.5, x.size)
        if draw == "uniform"
        else random.normal(size=x.size)
    )
    solution = ml.balance("cos(x-y)", wave(x) + 1e-6 * noise, "estimate")
    assert solution.delta == pytest.approx(3e-6, rel=0.2) and "estimate" in solution.notes[0]
    assert error(solution) < 0.01


def test_a_choice_at_either_end_of_the_ladder_draws_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="finest"):
        ml.balance("cos(x-y)", wave, 1e-12, ladder=[16, 32, 64])
    with pytest.warns(ml.MethodLabWarning, match="coarsest"):
        ml.balance(1, "x^2", 1e-3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"delta": 0}, "must be positive"),
        ({"delta": -1e-3}, "must be positive"),
        ({"delta": float("nan")}, "finite"),
        ({"delta": "estimate"}, "samples"),
        ({"threshold": "shrap"}, "Did you mean 'sharp'"),
        ({"threshold": -1}, "positive"),
        ({"lipschitz": 1}, "only threshold"),
        ({"ladder": [16, 24]}, "nested"),
        ({"ladder": [2, 16]}, "too small"),
        ({"f": "x + 1"}, "not zero"),
        ({"method": "am2"}, "not admissible"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.balance(**{"kernel": 1, "f": "x", "delta": 1e-4} | arguments)


def test_a_study_with_noise_is_seeded_and_shows_the_rate_of_corollary_3_9():
    def study(seed):
        return ml.convergence(
            "cos(x-y)", "sin(x)", 1, method="midpoint", delta="a_priori", seed=seed
        )

    assert study(0) == study(0) != study(1)
    assert study(0).delta == tuple(h**3 for h in study(0).h)
    assert all(0.6 < ratio < 3 for ratio in study(0).ratios)


def test_an_exact_study_has_no_error_and_no_order():
    study = ml.convergence(1, "x^2", "2*x", n=[8, 16], exact=True)
    assert (study.errors, study.orders, study.ratios) == ((0, 0), (None, None), (None, None))


@pytest.mark.filterwarnings("ignore:balancing chose", "ignore:the solution may be far off")
def test_a_standard_deviation_given_as_delta_draws_a_warning():
    x = np.linspace(0, 1, 1001)
    f = np.sin(x) + np.random.default_rng(4).normal(0, 1e-3, x.size) * (x > 0)
    with pytest.warns(ml.MethodLabWarning, match="three deviations"):
        ml.balance(1, f, 1e-3)


@pytest.mark.filterwarnings("ignore:balancing chose")
def test_a_noise_bound_above_the_solution_draws_a_warning():
    x = np.linspace(0, 1, 257)
    with pytest.warns(ml.MethodLabWarning, match="more than its size"):
        ml.balance(ml.Convolution(np.append(1e-3, np.sin(x[1:]))), 1 - np.cos(x), 1e-6)


@pytest.mark.filterwarnings("ignore:balancing chose")
def test_the_estimate_sees_the_rounding_of_dense_samples():
    solution = ml.balance(1, np.round(np.sin(np.linspace(0, 1, 10001)), 2), "estimate")
    assert 0.005 <= solution.delta < 0.01
    assert abs(solution.u - np.cos(solution.x)).max() < 0.2
