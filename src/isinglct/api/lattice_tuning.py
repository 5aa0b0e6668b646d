"""Every number of the chain's error bars that was set by looking at data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LatticeTuning:
    """The lattice's relative errors are these times (mass/v)² or (momentum/v)².

    tests/api/test_lattice.py sets them against the chain itself, and tests them at other couplings.
    """

    gap_by_mass: float = 0.005
    gap_by_momentum: float = 0.02
    weight: float = 0.04
    magnetization: float = 0.015


TUNED = LatticeTuning()
