"""FMA's own phases: train, anneal, decode. Evaluating is the caller's."""

import numpy as np

from fmatsp_gui.core.labelings.base import Labeling
from fmatsp_gui.core.routes import random_route, to_bits, to_row
from fmatsp_gui.core.search.annealer import Annealer, Sampler
from fmatsp_gui.core.search.history import History
from fmatsp_gui.core.search.machine import FactorizationMachine
from fmatsp_gui.core.search.step import MAX_INSIGHT_BITS, Insight, Proposal, Source, Step
from fmatsp_gui.core.settings import Settings
from fmatsp_gui.core.types import Bytes, Progress

_TRIES = 16  # bit strings that a repeat rule decodes at a time
_ROUNDS = 64  # of tries, before a nearly exhausted search takes any new route


class Fma:
    def __init__(
        self,
        labeling: Labeling,
        settings: Settings,
        sampler: Sampler,
        history: History,
        rng: np.random.Generator,
    ) -> None:
        self._labeling, self._settings, self._history, self._rng = labeling, settings, history, rng
        # Separate streams, so that labelings with the same seed start from the same random routes.
        machine_rng, annealer_rng = rng.spawn(2)
        self._machine = FactorizationMachine(
            labeling.width,
            settings.whole("rank"),
            settings.regularisation or 0.0,
            settings.whole("window"),
            machine_rng,
        )
        self._annealer = Annealer(sampler, settings.whole("reads"), settings.whole("sweeps"), annealer_rng)
        self._penalty = labeling.penalty()
        self.insight: Insight | None = None

    def propose(self, progress: Progress) -> Proposal:
        if self._history.count < max(1, self._settings.random_phase):
            again = self._settings.repeat == "again"
            cities = self._labeling.cities
            route = random_route(cities, self._rng) if again else self._history.new_route(self._rng)
            return Proposal(self._labeling.encode(route), route, Source.RANDOM)

        self._machine.train(self._settings.whole("epochs"), progress)
        learnt = self._machine.qubo().matrix
        matrix = learnt if self._penalty is None else learnt + self._machine.scale * self._penalty
        reads = self._annealer.anneal(matrix, progress)
        proposal = self._choose(reads)
        predictions = self._machine.predict(np.vstack([to_row(proposal.bits), reads]))
        shown = learnt if len(learnt) <= MAX_INSIGHT_BITS else None
        self.insight = Insight(shown, self._machine.trained_on, len(reads), float(predictions[1:].min()))
        return proposal._replace(prediction=float(predictions[0]))

    def learn(self, step: Step) -> None:
        self._machine.add(to_row(step.bits), step.length)

    def _choose(self, reads: Bytes) -> Proposal:
        rule = self._settings.repeat
        if proposal := self._first_new(reads if rule == "nearest" else reads[:1], Source.ANNEALER):
            return proposal
        if rule == "again":
            bits = to_bits(reads[0])
            return Proposal(bits, tuple(self._labeling.decode(bits)), Source.ANNEALER)

        width = self._labeling.width
        tries = reads[:1]
        for _ in range(_ROUNDS):
            if rule == "random":
                tries = self._rng.integers(0, 2, (_TRIES, width), dtype=np.uint8)
            else:  # walk on from the lowest read, one random flip at a time
                flips = np.zeros((_TRIES, width), np.uint8)
                flips[np.arange(_TRIES), self._rng.integers(width, size=_TRIES)] = 1
                tries = tries[-1] ^ np.bitwise_xor.accumulate(flips)
            if proposal := self._first_new(tries, Source.REPEAT_RULE):
                return proposal
        route = self._history.new_route(self._rng)
        return Proposal(self._labeling.encode(route), route, Source.REPEAT_RULE)

    def _first_new(self, rows: Bytes, source: Source) -> Proposal | None:
        for index, route in enumerate(map(tuple, self._labeling.decode_many(rows).tolist())):
            if route not in self._history:
                return Proposal(to_bits(rows[index]), route, source)
        return None
