import random

import sympy as sp

from methodlab._design.ssp.lattice import shortened, whole_solutions


def test_the_solutions_are_all_the_whole_ones_in_a_reduced_basis():
    rng = random.Random(0)
    for _ in range(5):
        rows = [[rng.randint(-999, 999) for _ in range(7)] for _ in range(3)]
        basis = sp.Matrix(shortened(whole_solutions([*rows, rows[0]]), lambda v: v))
        assert (sp.Matrix(rows) * basis.T).is_zero_matrix
        # Only a basis of all whole solutions has coprime minors.
        columns = sp.utilities.iterables.subsets(range(7), 4)
        assert sp.gcd([basis[:, list(chosen)].det() for chosen in columns]) == 1
        lengths = [v.dot(v) for v in sp.GramSchmidt([basis[i, :] for i in range(4)])]
        assert all(2 * later >= earlier for earlier, later in zip(lengths, lengths[1:]))
