"""Schemes as papers print them, and what is said of those that make no sense."""

import pytest

import methodlab as ml

GUESS, CORRECT = r"y_n + \frac h2 (3f_n - f_{n-1})", r"y_{n+1} = y_n + \frac h2 (%s + f_n)"
EULER = "p[n+1] = y[n] + h*f[n]; "
PRINTED = [
    ("abm2", r"\tilde y_{n+1} = " + GUESS + r"\\" + CORRECT % r"f(t_{n+1}, \tilde y_{n+1})"),
    ("abm2", r"y^*_{n+1} = " + GUESS + r", \quad " + CORRECT % "f^*_{n+1}"),
    ("abm2", "y^{(0)}_{n+1} = " + GUESS + "; " + CORRECT % "f(y^{(0)}_{n+1})"),
    ("abm2", "y^P_{n+1} = " + GUESS + "; " + CORRECT.replace("y_{n+1}", "y^C_{n+1}") % "f^P_{n+1}"),
    (
        "abm2",
        f"P: p_{{n+1}} = {GUESS}\nE: F_{{n+1}} = f(t_{{n+1}}, p_{{n+1}})\n"
        f"C: {CORRECT % 'F_{n+1}'}\nE: f_{{n+1}} = f(t_{{n+1}}, y_{{n+1}})",
    ),
    ("abm2:PEC", f"p_{{n+1}} = {GUESS}; f_{{n+1}} = f(p_{{n+1}}); {CORRECT % 'f_{n+1}'}"),
    ("abm2", "p[i+1] = w[i] + h/2*(3*f[i] - f[i-1])\nw[i+1] = w[i] + h/2*(f(p[i+1]) + f[i])"),
    ("sbdf2", r"\frac{3u^{n+1}-4u^n+u^{n-1}}{2\Delta t} = 2f(u^n) - f(u^{n-1}) + g(u^{n+1})"),
    ("sbdf1", "y_{n+1} = y_n + h f^E_n + h f^I_{n+1}"),
    ("cnab2", "y[n+1] = y[n] + h/2*(3*f[n] - f[n-1]) + h/2*(g[n+1] + g[n])"),
    (
        "ra",
        r"\psi^{n+1} = \bar\psi^{n-1} + 2\Delta t F(\psi^n); "
        r"\bar\psi^n = \psi^n + \frac\nu2 (\bar\psi^{n-1} - 2\psi^n + \psi^{n+1})",
    ),
]


@pytest.mark.parametrize(("name", "text"), PRINTED)
def test_a_printed_scheme_is_read_and_read_back(name, text):
    read = ml.scheme(text)
    assert read.characteristic == ml.scheme(name).characteristic
    assert ml.scheme(str(read)) == read
    assert ml.scheme(read._repr_latex_()).characteristic == read.characteristic


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("y[n+1] = y[n] + h/2*(f(p[n+1]) + f[n])", "needs p, which no equation defines"),
        (EULER + "y[n+1] = y[n] + h/2*(f(q[n+1]) + f[n])", "character 46.*needs q"),
        ("y[n+1] = y[n] + h*f[n]\ny[n+1] = y[n] + h*f[n+1]", "line 2.*second equation for y"),
        (EULER + "y[n+1] = y[n] + h*f[n+1]", "defines p, which no other equation uses"),
        (EULER + "y[n+1] = y[n] + h*f(p[n+1])*y[n]", "not linear"),
        (EULER + "y[n+1] = y[n] + h/3*(f(p[n+1]) + f[n])", "equation 2.*sum to 2/3"),
        ("y[n+1] = y[n] + h*f[n+1] + h*g[n+1]", "only the implicit one occurs at the newest"),
        ("y[n+1] = y[n] + h*f[n] + 2*h*g[n+1]", "equation 1.*sum to 2"),
        ("abm1", "begin at abm2"),
        ("abm40", "limit of 32"),
        ("abm4:PECEE", "unknown mode"),
        ("abm4:P(EC)20", "corrections is 20, above the limit"),
        ("sbdf3:PEC", "leave out the mode"),
    ],
)
def test_a_faulty_scheme_is_refused_with_its_line(text, complaint):
    with pytest.raises(ml.MethodLabError, match=complaint):
        ml.scheme(text)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: ml.imex("bdf2", "ab2"), "one rho"),
        (lambda: ml.imex("ebdf2", "bdf2"), "implicit method first"),
        (lambda: ml.predictor_corrector("am2", "ab2"), "swap the two"),
        (lambda: ml.predictor_corrector("ab2", "ab3"), "corrector AB3 is explicit"),
        (lambda: ml.predictor_corrector("ab2", "numerov"), "two alike"),
        (lambda: ml.predictor_corrector("abm2", "am2"), "one formula on equal steps"),
        (lambda: ml.method(EULER + "y[n+1] = y[n] + h*f(p[n+1])"), "scheme of several equations"),
        (lambda: ml.Scheme("abm2"), "use ml.scheme"),
    ],
)
def test_parts_that_make_no_pair(call, complaint):
    with pytest.raises(ml.MethodLabError, match=complaint):
        call()


def test_decimals_that_may_be_rounded_draw_a_warning():
    rounded = "y[n+1] = y[n] + h*(0.4167*f(p[n+1]) + 0.6666*f[n] - 0.0833*f[n-1])"
    with pytest.warns(ml.MethodLabWarning, match="taken exactly, which gives order 2"):
        ml.scheme(EULER + rounded)
    assert ml.scheme(EULER + "y[n+1] = y[n] + 0.500*h*(f(p[n+1]) + f[n])").order == 2


def test_decimals_in_a_file_draw_the_same_warning(tmp_path):
    path = tmp_path / "pair.json"
    ml.scheme("abm3").save(path)
    text = path.read_text().replace('"-5/12", "p"', '-0.4167, "p"')
    path.write_text(text.replace('"-2/3"', "-0.6666").replace('"1/12"', "0.0833"))
    with pytest.warns(ml.MethodLabWarning, match="taken exactly, which gives order 2"):
        ml.scheme(path)
