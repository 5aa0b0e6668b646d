"""This module gives McCoy and Wu's mesons, which are two heavy quarks in a weak linear potential.

The source is [McCoy 1978] in docs/references.md.
"""

from isinglct.arrays import Floats

# This is ⟨σ⟩/m^(1/8) at h = 0, which is 2^(1/12) exp(−3ζ′(−1)/2).
SPONTANEOUS_MAGNETIZATION = 1.3578383417066


def binding_energies(field: float, count: int) -> Floats:
    """Return M_n − 2m = (2⟨σ⟩h)^(2/3) z_n for the lowest mesons, where Ai(−z_n) = 0, m = 1 and h → 0."""
    # Most jobs need only the constant above, and SciPy takes longer to import than they do to run.
    from scipy.special import ai_zeros

    tension = 2 * SPONTANEOUS_MAGNETIZATION * field
    airy_zeros = ai_zeros(count)[0]
    return tension ** (2 / 3) * -airy_zeros
