"""Messages keep the options that they name, and are plain text to anyone who does not ask."""

import pickle

import pytest

import methodlab as ml
from methodlab._errors import Advice, function, option, spelled

MESSAGE = (
    "give "
    + option("at_most", {"damping": 0.5})
    + Advice(", or use ", function("fit"), " with " + option("sigma", "counts"))
    + "; not x=True"
)
IN_PYTHON = 'give at_most={"damping": 0.5}, or use ml.fit with sigma="counts"; not x=True'


def offering(*names):
    return lambda named: named.name.upper() if named.name in names else None


@pytest.mark.parametrize("kind", [ml.MethodLabError, ml.MethodLabWarning])
def test_python_sees_its_own_words_and_a_pickle_keeps_the_parts(kind):
    error = pickle.loads(pickle.dumps(kind(MESSAGE)))
    assert (str(error), error.args) == (IN_PYTHON, (IN_PYTHON,))
    assert repr(error) == repr(kind(IN_PYTHON))
    everything = offering("at_most", "fit", "sigma")
    assert spelled(error, everything) == "give AT_MOST, or use FIT with SIGMA; not x=True"


def test_advice_is_left_out_unless_all_that_it_names_is_offered():
    assert spelled(MESSAGE, offering("at_most", "fit")) == "give AT_MOST; not x=True"
    assert spelled(MESSAGE, offering()) == 'give at_most={"damping": 0.5}; not x=True'


def test_plain_text_and_other_errors_pass_unchanged():
    assert spelled("offset=True", offering("offset")) == "offset=True"
    assert spelled(KeyError("a"), offering("a")) == "'a'"
