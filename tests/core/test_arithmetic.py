import math

from hypothesis import given
from hypothesis import strategies as st

from ntm_lit._core import arithmetic as ar


@given(st.integers(1, 3000))
def test_against_brute_force(n):
    divisors = [d for d in range(1, n + 1) if n % d == 0]
    assert ar.divisors(n) == divisors
    assert ar.is_prime(n) == (len(divisors) == 2)
    assert ar.totient(n) == sum(math.gcd(k, n) == 1 for k in range(1, n + 1))
    assert math.prod(p**e for p, e in ar.factorize(n).items()) == n


def test_first_primes():
    assert [len(ar.first_primes(k)) for k in range(1, 40)] == list(range(1, 40))
    assert ar.first_primes(10_000)[[0, 4, 999, -1]].tolist() == [2, 11, 7919, 104_729]


def test_neighbouring_primes():
    assert [ar.next_prime(n) for n in (1, 2, 14, 17)] == [2, 2, 17, 17]
    assert [ar.previous_prime(n) for n in (1, 2, 16, 17)] == [1, 2, 13, 17]


@given(st.integers(1, 2**40), st.integers(1, 45))
def test_integer_root(n, degree):
    m = ar.integer_root(n, degree)
    assert m**degree <= n < (m + 1) ** degree


@given(st.sampled_from([3, 9, 25, 41, 49, 343, 487, 1331]))
def test_primitive_root_generates_the_units(q):
    found = ar.powers(ar.primitive_root(q), ar.totient(q), q)
    assert sorted(found) == [k for k in range(q) if math.gcd(k, q) == 1]
