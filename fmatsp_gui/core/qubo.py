"""A quadratic function of bits."""

from dataclasses import dataclass

import numpy as np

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
