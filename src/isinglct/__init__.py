"""Lightcone conformal truncation for the 2d Ising field theory.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from isinglct.errors import AccuracyWarning, IsingError
from isinglct.threads import ONE_AT_A_TIME as _ONE_AT_A_TIME

if TYPE_CHECKING:
    from isinglct.api.chain import Chain
    from isinglct.api.chain_couplings import from_chain
    from isinglct.api.continuum import phase_shift, resonances
    from isinglct.api.hamiltonian import Hamiltonian, stored_hamiltonian
    from isinglct.api.mass_fit import MassFit, fit_masses
    from isinglct.api.particles import form_factor, lightest_particle
    from isinglct.api.spectrum import spectrum
    from isinglct.api.state import State, stored_states
    from isinglct.api.structure import structure_factor
    from isinglct.api.volume import finite_volume, thermodynamics
    from isinglct.extrapolation.converged import Converged
    from isinglct.minimal_models.model import MinimalModel
    from isinglct.minimal_models.particles import ModelLimit
    from isinglct.vacuum.magnetization import sigma_vev, susceptibility

__version__ = "0.5.0"
__all__ = [
    "AccuracyWarning",
    "Chain",
    "Converged",
    "Hamiltonian",
    "IsingError",
    "MassFit",
    "MinimalModel",
    "ModelLimit",
    "State",
    "finite_volume",
    "fit_masses",
    "form_factor",
    "from_chain",
    "lightest_particle",
    "phase_shift",
    "resonances",
    "sigma_vev",
    "snakefile",
    "spectrum",
    "stored_hamiltonian",
    "stored_states",
    "structure_factor",
    "susceptibility",
    "thermodynamics",
]
# SciPy takes half a second to import, which many jobs of the workflow need not pay.
_NAMES_IN = {
    "api.chain": ["Chain"],
    "api.chain_couplings": ["from_chain"],
    "api.continuum": ["phase_shift", "resonances"],
    "api.hamiltonian": ["Hamiltonian", "stored_hamiltonian"],
    "api.particles": ["form_factor", "lightest_particle"],
    "api.mass_fit": ["MassFit", "fit_masses"],
    "api.spectrum": ["spectrum"],
    "api.state": ["State", "stored_states"],
    "api.structure": ["structure_factor"],
    "api.volume": ["finite_volume", "thermodynamics"],
    "extrapolation.converged": ["Converged"],
    "minimal_models.model": ["MinimalModel"],
    "minimal_models.particles": ["ModelLimit"],
    "vacuum.magnetization": ["sigma_vev", "susceptibility"],
}
_MODULE_OF = {name: module for module, names in _NAMES_IN.items() for name in names}


def snakefile() -> str:
    """Return the path of the workflow's Snakefile, for a `module` statement (docs/extending.md).

    >>> isinglct.snakefile().endswith("Snakefile")
    True
    """
    package = Path(__file__).parent
    # An editable install also holds a copy of the workflow, which goes stale; the clone does not.
    clone = package.parents[1] / "Snakefile"
    return str(clone if package.parent.name == "src" and clone.exists() else package / "_workflow/Snakefile")


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'isinglct' has no attribute {name!r}")
    # A child that is forked in the middle of an import could never finish it.
    with _ONE_AT_A_TIME:
        return getattr(import_module(f"isinglct.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
