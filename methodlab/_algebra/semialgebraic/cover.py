"""A short formula that is true on some sign patterns and false on others.

A box gives each factor a set of signs, as three bits. Each wanted pattern grows into a box that
meets no unwanted one, losing its most complicated factors first, and a few boxes cover them all.
"""

from collections.abc import Iterable, Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..fields import Element
from .cases import is_proven_empty
from .signed import Product, Signs, relation

_BIT = {-1: 0b001, 0: 0b010, 1: 0b100}
_ANY = 0b111
_MOST_PRUNED = 10  # boxes; more are slow to prune, and will not read well anyway


def short_formula(factors: Sequence[Element], cases: Iterable[tuple[Signs, bool]]) -> Boolean:
    """The shorter of a union of boxes and the complement of one. Factors come simplest first."""
    count = len(factors)
    boxes: dict[bool, set[int]] = {True: set(), False: set()}
    for signs, truth in cases:
        bits = (_BIT[signs[j]] if j in signs else _ANY for j in range(count))
        boxes[truth].add(sum(each << 3 * j for j, each in enumerate(bits)))
    inside = _pruned(factors, _cover(boxes[True], boxes[False], count))
    outside = _pruned(factors, _cover(boxes[False], boxes[True], count))
    union = _joined([_literals(factors, box) for box in inside], sp.Or, sp.And)
    clauses = _joined([_literals(factors, box, negate=True) for box in outside], sp.And, sp.Or)
    return min(clauses, union, key=length)


def length(formula: Boolean) -> int:
    """What a reader must take in: relations, powers and letters, but not signs or numbers."""
    nodes = sp.preorder_traversal(formula)
    return sum(isinstance(node, sp.Rel | sp.Pow | sp.Symbol) for node in nodes)


def _cover(wanted: set[int], unwanted: set[int], count: int) -> list[int]:
    lowest_bits = sum(1 << 3 * j for j in range(count))

    def is_clear(box: int) -> bool:
        shared = (box & other for other in unwanted)
        return all((s | s >> 1 | s >> 2) & lowest_bits != lowest_bits for s in shared)

    covered: dict[int, set[int]] = {}
    left = set(wanted)
    # Patterns with few zeros are the large cells, whose boxes take their edges along.
    for box in sorted(wanted, key=lambda box: ((box >> 1 & lowest_bits).bit_count(), box)):
        if box not in left:
            continue
        for signs in (_ANY, _BIT[0], _BIT[1], _BIT[-1]):
            for j in reversed(range(count)):
                wider = box | signs << 3 * j
                if wider != box and is_clear(wider):
                    box = wider
        covered[box] = {pattern for pattern in wanted if pattern | box == box}
        left -= covered[box]
    for box in sorted(covered, key=lambda box: (len(covered[box]), box)):
        if covered[box] <= set().union(*(covered[other] for other in covered if other != box)):
            del covered[box]
    return list(covered)


def _pruned(factors: Sequence[Element], boxes: list[int]) -> list[int]:
    """Without the limits and the boxes that linear algebra shows to make no difference."""

    def is_within(box: int, others: list[int]) -> bool:
        def tests(each: int, negate: bool) -> list[Product]:
            return [Product(1, [(j, 1)], signs) for j, signs in _limits(factors, each, negate)]

        outside = [(True, tests(other, True)) for other in others]
        return is_proven_empty(factors, (False, tests(box, False) + outside))

    if len(boxes) > _MOST_PRUNED:
        return boxes
    for i in range(len(boxes)):
        for j, _ in reversed(_limits(factors, boxes[i], False)):
            if is_within(wider := boxes[i] | _ANY << 3 * j, boxes):
                boxes[i] = wider
    for i in reversed(range(len(boxes))):
        if is_within(boxes[i], boxes[:i] + boxes[i + 1 :]):
            del boxes[i]
    return boxes


def _limits(factors: Sequence[Element], box: int, negate: bool) -> list[tuple[int, frozenset[int]]]:
    """Each factor that the box restricts, with the signs that it allows, or else forbids."""
    return [
        (j, frozenset(value for value, bit in _BIT.items() if bool(bits & bit) != negate))
        for j in range(len(factors))
        if (bits := box >> 3 * j & _ANY) != _ANY
    ]


def _literals(factors: Sequence[Element], box: int, negate: bool = False) -> set[Boolean]:
    return {relation([(factors[j], 1)], signs) for j, signs in _limits(factors, box, negate)}


def _joined(groups: list[set[Boolean]], outer: type, inner: type) -> Boolean:
    """What all groups share is written once."""
    shared = set.intersection(*groups) if groups else set()
    return inner(*shared, outer(*(inner(*(group - shared)) for group in groups)))
