from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import methodlab as ml
from methodlab._algebra.expressions import parse

x, y = sp.symbols("x y")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2*x^2 - x^-1", 2 * x**2 - 1 / x),
        ("-x^2", -(x**2)),
        ("2^3^2", 512),
        ("0.1 + 1e-3", sp.Rational(101, 1000)),
        ("1/2/4*8", 1),
        ("ln(x) + abs(y)*pi + e^x", sp.log(x) + sp.Abs(y) * sp.pi + sp.exp(x)),
        ("1 − x² × π", 1 - x**2 * sp.pi),
        ("x²³ + x⁻¹", x**23 + 1 / x),
        ("2j*x", 2 * sp.I * x),
        ("x if x <= 1/2 else 1 - x", sp.Piecewise((x, x <= sp.S.Half), (1 - x, True))),
        ("Piecewise((1, 0 < x < 1), (2, True))", sp.Piecewise((1, (x > 0) & (x < 1)), (2, True))),
        ("+".join(["x"] * 900), 900 * x),
    ],
    ids=lambda value: str(value)[:20],
)
def test_formulas_mean_what_a_reader_expects(text, expected):
    assert parse(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9**9**9", "limit of 10000"),
        ("1e999999999", "limit of 4000 digits"),
        ("1e-999999999", "limit of 4000 digits"),
        ("((9^999)^999)^999", "limit of 4000 digits"),
        ("((2*x)^9999)^9999", "limit"),
        ("exp(exp(exp(100)))", "limit of 10000"),
        ("exp(x + 10^900*log(9))", "limit of 10000"),
        ("gamma(10^9)", "limit of 10000"),
        ("sin(" * 60 + "x" + ")" * 60, "limit of 50"),
        ("(" * 900 + "x" + ")" * 900, "limit of 50"),
        ("-" * 4000 + "x", "limit of 50"),
        ("x+" * 3000 + "x", "limit of 5000"),
        ("2x", "with \\*"),
        ("x(1 - x)", "with \\*"),
        ("2(x+1)", "with \\*"),
        ("sin(x", "parentheses"),
        ("sinn(x)", "Did you mean 'sin'"),
        ("np.sin(x)", "without a prefix"),
        ("0,5", "with a point"),
        ("x # - 1", "syntax"),
        ("1/0", "divides by zero"),
        ("log(0)", "infinite"),
        ("", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_formula_is_refused_with_its_cause(text, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        '__import__("pathlib").Path("ran").touch()',
        'open("ran", "w")',
        'sin(\'open("ran", "w")\')',
        "x.__class__",
        "(lambda: 1)()",
        "[x for x in (1,)]",
    ],
)
def test_a_formula_runs_nothing(text):
    for use in (lambda: ml.solve(text, "x"), lambda: ml.Method([-1, 1], [text, 0])):
        with pytest.raises(ml.MethodLabError):
            use()
    assert not Path("ran").exists()


ATOMS = st.sampled_from(["x", "y", "0", "1", "2", "9", "0.123456789", "1e300", "pi", "I", "q"])
NAMES = "sin exp log sqrt abs gamma sign floor tan acos heaviside erf"
FUNCTIONS = st.sampled_from(NAMES.split())
FORMULAS = st.recursive(
    ATOMS,
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/^"), inner),
        st.builds("{}({})".format, FUNCTIONS, inner),
        st.builds("min({}, {})".format, inner, inner),
        st.builds("({} if {} < {} else {})".format, inner, inner, inner, inner),
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(st.one_of(st.text(max_size=12), st.text("xy019.e+-*/^(), <", max_size=14)))
def test_any_text_gives_a_formula_or_our_error(text):
    try:
        assert isinstance(parse(text), sp.Expr)
    except ml.MethodLabError as error:
        assert "formula" in str(error)


@pytest.mark.filterwarnings("ignore::methodlab.MethodLabWarning")
@settings(max_examples=250)
@given(FORMULAS, st.sampled_from([{}, {}, {"digits": 20}, {"exact": True}]))
def test_any_kernel_formula_gives_a_finite_solution_or_our_error(text, arithmetic):
    try:
        solution = ml.solve(text, "x", n=6, **arithmetic)
    except ml.MethodLabError:
        return
    assert all(sp.S(value).is_finite for value in solution.u)


@pytest.mark.parametrize("name", ["lambda", "in", "is", "del", "None", "lambda_1", "λ"])
def test_a_keyword_of_python_can_name_a_parameter(name):
    symbol = sp.Symbol(name)
    assert parse(f"kkkkkk + π*{name}^2") == sp.Symbol("kkkkkk") + sp.pi * symbol**2
    theta = ml.Method([-1, 1], [f"1 - {name}", name])
    theta.save("theta.json")
    assert ml.method("theta.json").parameters == (symbol,)
    assert theta.subs({name: "1/2"}).order == 2
    assert name in str(ml.report(theta))


def test_the_words_of_conditions_are_refused_as_names():
    with pytest.raises(ml.MethodLabError, match="'or' belongs to conditions"):
        parse("1 - or")


@pytest.mark.filterwarnings("error")
def test_a_number_may_touch_a_word_without_a_warning():
    assert parse("1if x<2.else 3") == sp.Piecewise((1, x < 2), (3, True))
    assert parse("a1or + 1") == sp.Symbol("a1or") + 1
