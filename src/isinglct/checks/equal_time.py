"""This module checks the lightcone spectrum against equal time, which shares no physics code with it."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.arrays import Floats
from isinglct.checks.check import Check, Source, at_one_truncation
from isinglct.equal_time.space import Space

# The keys are momentum and cutoff. The paper labels the last two with the cutoffs 42 and 36, which do not
# give these counts.
_STATE_COUNTS = {(0, 20): 487, (14, 44): 43735, (30, 46): 31266}
_PAPER = Source("published", "paper, section 4")


def compare(hamiltonian: Hamiltonian, points: Mapping[float, Mapping[str, Floats]]) -> Iterator[Check]:
    """Yield checks of equal time's state counts, and of m1, m2 and c1 against its boosted `points`, by η."""
    for (momentum, cutoff), count in _STATE_COUNTS.items():
        states = len(Space(momentum, (cutoff - momentum) // 2))
        yield Check(f"equal-time states at momentum {momentum}", states, count, 0, _PAPER)
    for eta, point in points.items():
        state = hamiltonian.solve(eta)
        setup = f"momentum {point['momentum']}, volume {point['volume']:g}"
        source = Source("our_other_method", f"equal-time truncation, {setup}")
        for name, ours, theirs in (
            ("m1", state.masses[0], _entry_or_nan(point["mass"], 0)),
            ("m2", state.masses[1], _entry_or_nan(point["mass"], 1)),
            ("c1", state.c[0], _entry_or_nan(point["c"], 0)),
        ):
            yield at_one_truncation(f"{name} at eta {eta:g}", ours, theirs, source, state.delta_max)


def _entry_or_nan(values: Floats, index: int) -> float:
    return values[index] if index < len(values) else np.nan
