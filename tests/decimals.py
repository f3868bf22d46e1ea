"""Tables of decimals: two published ones, and random exact methods to round."""

from decimal import Context, Decimal

import sympy as sp

# Ruuth and Hundsdorfer's total-variation-bounded methods of orders 3 and 5.
TVB3 = (
    ["-0.426415969280137", "1.334951446162515", "-1.908535476882378", "1"],
    ["0.670051276940255", "-1.654746338401493", "1.502575553858997", "0"],
)
TVB5 = (
    [
        "-0.277036219731918",
        "1.504199914126327",
        "-3.571762873789854",
        "4.653490937946655",
        "-3.308891758551210",
        "1",
    ],
    [
        "0.574321855183372",
        "-2.691494591660196",
        "5.086056171401077",
        "-4.630745565661800",
        "1.747442076919292",
        "0",
    ],
)


def random_method(random):
    """a, b and the order: a random rho, and a sigma that matches rho/log z near z = 1."""
    z = sp.Symbol("z")
    steps, lag = random.randint(2, 6), random.randint(0, 1)
    order = random.randint(2, steps + 1 - lag)
    bottom = random.choice([7, 60, 1009, 10**9 + 7])

    def fraction():
        return sp.Rational(random.randint(-bottom, bottom), bottom)

    rho = sp.Poly(z - 1, z) * sp.prod(sp.Poly(z - fraction() * 9 / 10, z) for _ in range(steps - 1))
    shifted = rho.shift(1).all_coeffs()[-2::-1] + [0]
    terms = []  # of rho(1 + t)/log(1 + t), by long division
    for k in range(order + 1):
        known = sum(c * sp.Rational((-1) ** (k - j), k - j + 1) for j, c in enumerate(terms))
        terms.append((shifted[k] if k < len(shifted) else 0) - known)
    sigma = terms[:order] + [fraction() for _ in range(steps + 1 - lag - order)]
    b = sp.Poly(sigma[::-1], z).shift(-1).all_coeffs()[::-1]
    if (sigma + [0])[order] == terms[order] or len(b) != steps + 1 - lag:
        return random_method(random)
    return rho.all_coeffs()[::-1], b + [0] * lag, order


def rounded(values, digits, significant):
    """Whole numbers are printed bare, as tables do."""
    exact = Context(prec=60)
    numbers = [exact.divide(int(sp.numer(v)), int(sp.denom(v))) for v in values]
    places = [digits - 1 - n.adjusted() if significant else digits for n in numbers]
    return [
        str(value) if sp.S(value).is_Integer else f"{exact.quantize(n, Decimal(10) ** -k):f}"
        for value, n, k in zip(values, numbers, places)
    ]
