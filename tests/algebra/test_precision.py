import multiprocessing
import threading

import pytest
from mpmath import iv, mp

from methodlab._algebra.precision import exclusive, precision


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
