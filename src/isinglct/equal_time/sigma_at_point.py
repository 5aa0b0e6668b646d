"""This module applies σ(x = 0) to states at rest, and projects the result on a space of any momentum.

The element of σ between two free states has the same formula whether or not their momenta agree. So the
products of `EqualTimeHamiltonian` serve, on a space whose two sectors have different momenta.
"""

from copy import copy
from functools import lru_cache

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.space import CircleSector, Space


def sigma_times(rest: Space, states: Floats, target: Space, circle: Circle) -> Floats:
    """Return σ(x = 0) times each row of `states`, as rows over the states of the target space.

    The two spaces have one depth. If the target is at rest, it is `rest` itself, and the states are even.
    """
    from_ns, from_ramond = np.hsplit(states, [len(rest.neveu_schwarz.states)])
    if target.momentum == 0:
        hamiltonian = EqualTimeHamiltonian(rest, circle)
        to_ns = hamiltonian.sigma(rest.ramond.folded(from_ramond), ramond=True, depth=rest.depth)
        to_ramond = hamiltonian.sigma(rest.neveu_schwarz.folded(from_ns), ramond=False, depth=rest.depth)
        return np.hstack([rest.neveu_schwarz.unfolded(to_ns), rest.ramond.unfolded(to_ramond)])
    resting_ns, resting_ramond = _unpaired_sectors(rest)
    into_ns = EqualTimeHamiltonian(_with_sectors(target, target.neveu_schwarz, resting_ramond), circle)
    into_ramond = EqualTimeHamiltonian(_with_sectors(target, resting_ns, target.ramond), circle)
    to_ns = into_ns.sigma(from_ramond, ramond=True, depth=rest.depth)
    to_ramond = into_ramond.sigma(from_ns, ramond=False, depth=rest.depth)
    return np.hstack([to_ns, to_ramond])


@lru_cache(maxsize=4)
def _unpaired_sectors(rest: Space) -> tuple[CircleSector, CircleSector]:
    """Return the two sectors of a space at rest, with each state as an orbit of its own."""
    is_odd = len(rest.ramond.states[0]) % 2 == 1
    ns = CircleSector(0, rest.depth, ramond=False, odd=False, paired=False)
    ramond = CircleSector(0, rest.depth, ramond=True, odd=is_odd, paired=False)
    return ns, ramond


def _with_sectors(moving: Space, ns: CircleSector, ramond: CircleSector) -> Space:
    """Return a copy of a moving space that has these two sectors."""
    mixed = copy(moving)
    mixed.neveu_schwarz = ns
    mixed.ramond = ramond
    mixed.sectors = (ns, ramond)
    mixed.states = (ns.states, ramond.states)
    return mixed
