"""Annealing a QUBO with any dimod sampler. The only module that imports neal and dimod."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.core.jit import kernel
from fmatsp_gui.core.types import Bytes, Floats, Progress

# Inverse temperatures, in units of the root-mean-square local field. neal's own range is far too cold
# for these models, and slow to work out.
_BETA_RANGE = (0.66, 22.0)


@dataclass(frozen=True)
class Sampler:
    """A dimod sampler and the keywords that its owner wants in every call. Without one: neal."""

    sampler: Any = None
    keywords: Mapping[str, Any] = field(default_factory=dict)


class Annealer:
    def __init__(self, choice: Sampler, reads: int, sweeps: int, rng: np.random.Generator) -> None:
        import dimod  # slow to load, and the window should not wait for it
        import neal

        self._model = dimod.BinaryQuadraticModel
        self._sampler = neal.SimulatedAnnealingSampler() if choice.sampler is None else choice.sampler
        self._keywords = choice.keywords
        self._reads, self._sweeps = reads, sweeps
        self._rng = rng

    def anneal(self, matrix: Floats, progress: Progress) -> Bytes:
        """Low-energy bit strings of an upper-triangular QUBO matrix, one a row, lowest first."""
        fields, couplings, strength = _to_spins(matrix)
        if not np.isfinite(strength):  # neal would pass NaN in silence
            raise InputError("The surrogate is not finite; raise the regularisation.")
        if strength == 0:  # every bit string ties, and neal would warn
            return self._rng.integers(0, 2, (self._reads, len(matrix)), dtype=np.uint8)
        result = self._sampler.sample(self._model(fields, couplings, 0.0, "SPIN"), **self._offer(progress))
        progress(1.0)
        rows = np.empty(result.record.sample.shape, np.uint8)
        rows[:, list(result.variables)] = result.record.sample > 0  # a sampler may reorder the variables
        return rows[np.argsort(result.record.energy, kind="stable")]

    def _offer(self, progress: Progress) -> dict[str, Any]:
        def interrupted() -> bool:
            try:
                progress(0.5)
            except Exception:  # it cannot cross the sampler's C++; `anneal` asks again afterwards
                return True
            return False

        offer = {
            "num_reads": self._reads,
            "num_sweeps": self._sweeps,
            "beta_range": _BETA_RANGE,
            "seed": int(self._rng.integers(2**31)),
        }
        if self._reads * self._sweeps > 1000:
            offer["interrupt_function"] = interrupted
        return {name: v for name, v in offer.items() if name in self._sampler.parameters} | {**self._keywords}


@kernel
def _to_spins(matrix: Floats) -> tuple[Floats, Floats, float]:
    """The Ising form, divided by its root-mean-square local field, and that field."""
    width = len(matrix)
    fields, couplings = np.zeros(width), np.zeros((width, width))
    squares = 0.0
    for i in range(width):
        fields[i] += matrix[i, i] / 2
        for j in range(i + 1, width):
            coupling = matrix[i, j] / 4
            couplings[i, j] = coupling
            fields[i] += coupling
            fields[j] += coupling
            squares += 2 * coupling * coupling
        squares += fields[i] * fields[i]
    strength = (squares / width) ** 0.5
    if strength > 0:
        fields /= strength
        couplings /= strength
    return fields, couplings, strength
