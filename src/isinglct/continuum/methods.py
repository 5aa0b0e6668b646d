"""This module joins the results of the three methods at one η, as `choice.methods_at` prescribes."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from isinglct.continuum.absorber.method import Absorbed
from isinglct.continuum.choice import Method, methods_at
from isinglct.continuum.resonance import Resonance
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.verified import LOWEST_ETA
from isinglct.continuum.weights import SpectralWeights, spectral_weights
from isinglct.errors import InputError


class MethodResult(Protocol):
    """This is what every method returns for one η, in units h = 1.

    The box and the circles return a `Scattering`, which also has the phase shift. The absorber returns an
    `Absorbed`.
    """

    @property
    def resonances(self) -> tuple[Resonance, ...]:
        """Return the resonances that the method found, in order of level."""

    @property
    def continuum(self) -> Continuum:
        """Return the spectral weight that Θ, σ and ε have in the continuum."""

    def to_arrays(self) -> dict[str, Any]:
        """Return the arrays for the store, which the class's `from_arrays` reads back."""


class Methods(NamedTuple):
    """This holds one function for each method, which returns its result at an η, computed or stored."""

    box: Callable[[float], Scattering]
    absorber: Callable[[float], Absorbed]
    circles: Callable[[float], Scattering]

    def result(self, method: Method, eta: float) -> MethodResult:
        """Return the result of the named method at this η."""
        solve: Callable[[float], MethodResult] = getattr(self, method.value)
        return solve(eta)

    def window(self, eta: float) -> Scattering:
        """Return the phase shift, the densities and the resonances of the elastic window."""
        method = methods_at(eta).window
        if method is Method.BOX:
            return self.box(eta)
        if method is Method.CIRCLES:
            return self.circles(eta)
        raise InputError(f"no method fits the elastic window at eta = {eta:g}: use {LOWEST_ETA:g} or more")

    def scattering(self, eta: float) -> Scattering:
        """Return the results of the elastic window, with the resonances above the window appended."""
        result = self.window(eta)
        method = methods_at(eta).above_window
        if method is None:
            return result
        return result.continued_by(self.result(method, eta).resonances)

    def peaks(self, eta: float) -> tuple[Resonance, ...]:
        """Return the resonances for the shipped table of peaks, from the method that reaches furthest."""
        choice = methods_at(eta)
        if choice.peaks is None:
            return ()
        if choice.peaks is choice.window:
            return self.scattering(eta).resonances
        return self.result(choice.peaks, eta).resonances

    def spectral_weights(self, eta: float) -> SpectralWeights:
        """Return the spectral weights of Θ, σ and ε at any η: the sharp peaks and the continuum."""
        method = methods_at(eta).continuum
        continuum = None if method is None else self.result(method, eta).continuum
        return spectral_weights(eta, continuum)
