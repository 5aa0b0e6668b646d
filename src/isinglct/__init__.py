"""Lightcone conformal truncation for the 2d Ising field theory below Tc.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from typing import TYPE_CHECKING

from isinglct.errors import AccuracyWarning, IsingError
from isinglct.vev import sigma_vev

if TYPE_CHECKING:
    from isinglct.hamiltonian import Hamiltonian

__version__ = "0.1.0"
__all__ = ["AccuracyWarning", "Hamiltonian", "IsingError", "sigma_vev"]


def __getattr__(name: str) -> object:
    # SciPy takes half a second to import, which planning and table jobs need not pay.
    if name == "Hamiltonian":
        from isinglct.hamiltonian import Hamiltonian

        return Hamiltonian
    raise AttributeError(f"module 'isinglct' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
