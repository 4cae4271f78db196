"""Plain rules in bulk: β and σ as numbers, or as arrays of them."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Codes = TypeVar("Codes", int, NDArray[np.int64])


def mirror(codes: Codes, r: int) -> Codes:
    """Return sets of intervals, as codes, reflected around density 1/2."""
    mirrored = codes & 0
    for interval in range(r):
        mirrored |= (codes >> interval & 1) << (r - 1 - interval)
    return mirrored


def equivalent_codes(r: int, beta: Codes, sigma: Codes) -> tuple[Codes, Codes]:
    """Return (β, σ) of the equivalent rule, for one rule or for arrays of them."""
    everything = 2**r - 1
    return everything - mirror(sigma, r), everything - mirror(beta, r)


def is_representative(r: int, beta: NDArray[np.int64], sigma: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Return which rules have a (β, σ) no larger than their equivalent's."""
    other_beta, other_sigma = equivalent_codes(r, beta, sigma)
    return (beta < other_beta) | ((beta == other_beta) & (sigma <= other_sigma))


def count_non_equivalent(r: int) -> int:
    """Return the number of rules of resolution `r`, counting equivalent rules once."""
    return 2 ** (2 * r - 1) + 2 ** (r - 1)


def all_codes(r: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return β and σ of every rule, in order."""
    return np.divmod(np.arange(4**r, dtype=np.int64), 2**r)


def non_equivalent_codes(r: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return β and σ of one representative of each pair of equivalent rules, in order."""
    codes = np.arange(2**r, dtype=np.int64)
    beta, sigma = np.nonzero(is_representative(r, codes[:, None], codes[None, :]))
    return beta.astype(np.int64), sigma.astype(np.int64)


def self_equivalent_codes(r: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return β and σ of the rules that are their own equivalent, in order."""
    beta = np.arange(2**r, dtype=np.int64)
    return beta, 2**r - 1 - mirror(beta, r)
