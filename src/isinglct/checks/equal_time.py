"""Checks of the lightcone spectrum against equal-time truncation, which shares no physics code with it."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.arrays import Floats
from isinglct.checks.check import Check, Source, at_one_truncation
from isinglct.equal_time.space import Space

# By momentum and cutoff. The paper labels the last two with the cutoffs 42 and 36, which do not give them.
_STATE_COUNTS = {(0, 20): 487, (14, 44): 43735, (30, 46): 31266}
_PAPER = Source("published", "paper, section 4")
_COMPARED = (("mass", 1), ("mass", 2), ("c", 1))


def compare(hamiltonian: Hamiltonian, points: Mapping[float, Mapping[str, Floats]]) -> Iterator[Check]:
    for (momentum, cutoff), count in _STATE_COUNTS.items():
        states = len(Space(momentum, (cutoff - momentum) // 2))
        yield Check(f"equal-time states at momentum {momentum}", states, count, 0, _PAPER)
    for eta, point in points.items():
        state = hamiltonian.solve(eta)
        setup = f"momentum {point['momentum']}, volume {point['volume']:g}"
        source = Source("our_other_method", f"equal-time truncation, {setup}")
        for name, level in _COMPARED:
            ours = (state.masses if name == "mass" else state.c)[level - 1]
            theirs = point[name][level - 1] if level <= len(point[name]) else np.nan
            yield at_one_truncation(f"{name[0]}{level} at eta {eta:g}", ours, theirs, source, state.delta_max)
