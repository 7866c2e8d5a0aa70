"""Polynomials with whole coefficients, lowest power first, taken at whole steps."""

from bisect import bisect_left
from itertools import pairwise, zip_longest
from math import comb

Polynomial = list[int]


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    product = [0] * (len(left) + len(right) - 1)
    for i, a in enumerate(left):
        for j, b in enumerate(right):
            product[i + j] += a * b
    return product


def combine(a: int, left: Polynomial, b: int, right: Polynomial) -> Polynomial:
    """a × left + b × right."""
    return [a * x + b * y for x, y in zip_longest(left, right, fillvalue=0)]


def sign_changes(polynomial: Polynomial, last: int) -> list[int]:
    """The steps from 1 to `last` at which the sign (-, 0 or +) is not that of the step before."""
    while polynomial and not polynomial[-1]:
        polynomial = polynomial[:-1]
    if len(polynomial) < 2:
        return []
    if len(polynomial) == 2:
        root, remainder = divmod(-polynomial[0], polynomial[1])
        if not 0 <= root <= last:
            return []
        return [step for step in ((root + 1,) if remainder else (root, root + 1)) if 0 < step <= last]

    def sign(step: int) -> int:
        value = sum(coefficient * step**power for power, coefficient in enumerate(polynomial))
        return int(value > 0) - int(value < 0)

    # Between the turns of p(k + 1) - p(k) the polynomial is monotonic, so there bisection is sound.
    difference = [
        sum(polynomial[n] * comb(n, power) for n in range(power + 1, len(polynomial)))
        for power in range(len(polynomial) - 1)
    ]
    changes = []
    for low, high in pairwise([0, *sign_changes(difference, last), last]):
        while (start := sign(low)) != sign(high):
            low += bisect_left(range(low, high + 1), True, key=lambda step: sign(step) != start)
            changes.append(low)
    return changes
