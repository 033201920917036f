"""A quadratic function of bits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fmatsp_gui.core.types import Bytes, Floats


@dataclass(frozen=True, eq=False)
class Qubo:
    """offset + the sum over i <= j of matrix[i, j] * x[i] * x[j]; equation 2 of the paper."""

    matrix: Floats  # upper triangular
    offset: float = 0.0

    def energies(self, rows: Bytes) -> Floats:
        # einsum stays off threaded BLAS, whose rounding would depend on the number of cores.
        x = rows.astype(float)
        return np.asarray((np.einsum("ri,ij->rj", x, self.matrix) * x).sum(axis=1) + self.offset)


def count_penalty(sets: NDArray[np.bool_], count: int) -> Floats:
    """The matrix of the sum, over sets of bits, of (bits set - count)², less its constant. A set is a row."""
    matrix = np.zeros((sets.shape[1], sets.shape[1]))
    for members in map(np.flatnonzero, sets):
        first, second = np.triu_indices(len(members), 1)
        matrix[members[first], members[second]] += 2
        matrix[members, members] += 1 - 2 * count
    return matrix
