"""Which method's result goes where, at one η. The library and the workflow both ask here."""

from collections.abc import Callable
from typing import NamedTuple

from isinglct.continuum.absorber import Absorbed
from isinglct.continuum.poles import Resonance
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.verified import HIGHEST_ABSORBER_ETA, HIGHEST_BOX_ETA, uses_absorber
from isinglct.continuum.weights import Continuum, Created, created


class Methods(NamedTuple):
    """Each gives its result at an η, whether computed or stored. `window` is from the box or from circles."""

    window: Callable[[float], Scattering]
    absorber: Callable[[float], Absorbed]

    def scattering(self, eta: float) -> Scattering:
        """With the resonances above the window too."""
        result = self.window(eta)
        return result.continued_by(self.absorber(eta).resonances) if uses_absorber(eta) else result

    def peaks(self, eta: float) -> tuple[Resonance, ...]:
        """The resonances, from the one method that reaches furthest."""
        if eta > HIGHEST_BOX_ETA:
            return self.scattering(eta).resonances
        return self.absorber(eta).resonances if uses_absorber(eta) else ()

    def created(self, eta: float) -> Created:
        if eta > HIGHEST_ABSORBER_ETA:
            return created(eta, Continuum.of_scattering(self.window(eta)))
        return created(eta, self.absorber(eta).continuum if uses_absorber(eta) else None)
