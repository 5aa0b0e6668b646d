"""This module gives the two-particle form factors of −Θ at η = 0, in units m1 = 1.

They are those of the Delfino-Mussardo bootstrap:

    F_ab(θ) = Q_ab(cosh θ) A_ab(θ) Π_α G_α(θ)^n / (P(α)^⌈n/2⌉ P(1−α)^⌊n/2⌋)

Here α is a pole of the S-matrix, n its order, and P(α) = (cos πα − cosh θ)/(2 cos²(πα/2)).
"""

from collections import Counter

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import roots_legendre

from isinglct.arrays import Complexes, Floats
from isinglct.references.e8 import AMPLITUDES, THETA_0, mass_ratios, one_particle_c

# These inputs are, for each pair, 30α for its poles and the coefficients of Q_ab in ascending powers. They
# are published with the paper's code (github.com/andrewliamfitz/LCT). That copy has 23 for the 25 of the pair
# (1, 4), which breaks clustering.
_BOOTSTRAP = {
    (1, 1): ((20, 12, 2), (7.906814252, 1.623628945)),
    (1, 2): ((24, 18, 14, 8), (48.76949783, 6.189362113)),
    (1, 3): ((29, 21, 13, 3, 11, 11), (4389.138083, 4824.093743, 451.6582994)),
    (2, 2): ((24, 20, 14, 8, 2, 12, 12), (388.0488792, 613.8726746, 258.9398602, 16.66647213)),
    (1, 4): ((25, 21, 17, 11, 7, 15), (-207.6061104, -222.5261059, -17.51368456)),
    (2, 3): ((25, 19, 9, 7, 7, 13, 13, 15), (2718.541527, 3745.854658, 1358.926475, 71.93457181)),
    (1, 5): ((28, 22, 14, 4, 10, 10, 12, 12), (3162.939632, 6286.863589, 3328.024309, 202.2760111)),
    (3, 3): (
        (22, 20, 20, 20, 14, 12, 12, 12, 4, 2, 2),
        (68123.67968, 207377.6722, 233559.8778, 116753.1311, 23400.66614, 928.5620526),
    ),
}
PAIRS = tuple(_BOOTSTRAP)
# G_α is an infinite product. So many factors are multiplied out, and an integral gives the rest.
_PRODUCT_TERMS = 4
# Beyond this rapidity a pair adds less than 1e-12 to c.
_LARGEST_RAPIDITY = 14.0


def _gauss(points: int, length: float) -> tuple[Floats, Floats]:
    """Return the Gauss-Legendre nodes and weights for the range from 0 to `length`."""
    nodes, weights = roots_legendre(points)
    return (nodes + 1) * length / 2, weights * length / 2


_T, _T_WEIGHTS = _gauss(200, 8.0)


def form_factor(a: int, b: int, rapidity: ArrayLike) -> Complexes:
    """Return the exact F_ab(θ) = −⟨0|Θ|a b⟩ at each rapidity θ, for a ≤ b and 0 ≤ Im θ ≤ π."""
    poles, polynomial = _BOOTSTRAP[a, b]
    m_a, m_b = _masses(a, b)
    theta = np.asarray(rapidity, dtype=complex)
    cosh = np.cosh(theta)
    value = polyval(cosh, polynomial)
    # This is the factor A_ab.
    if a == b:
        value *= -1j * np.sinh(theta / 2)
    else:
        value *= cosh + (m_a**2 + m_b**2) / (2 * m_a * m_b)

    u = (1j * np.pi - theta[..., None]) / (2 * np.pi)
    n = _PRODUCT_TERMS
    remainder = (n + 1 - n * np.exp(-2 * _T)) * np.exp(-2 * n * _T) * np.sin(u * _T) ** 2
    for thirty_alpha, order in Counter(poles).items():
        alpha = thirty_alpha / 30
        direct_poles = _pole_factor(alpha, cosh) ** ((order + 1) // 2)
        crossed_poles = _pole_factor(1 - alpha, cosh) ** (order // 2)
        value *= _minimal_factor(alpha, u, remainder) ** order / (direct_poles * crossed_poles)
    return value


def _minimal_factor(alpha: float, u: Complexes, remainder: Complexes) -> Complexes:
    """Return G_α at u = (iπ − θ)/2π. `remainder` is the part of its integrand that does not depend on α."""
    k = np.arange(_PRODUCT_TERMS)

    def factor(shift: float) -> Complexes:
        return 1 + (u / (k + shift)) ** 2

    numerator = factor(1 - alpha / 2) * factor((1 + alpha) / 2)
    denominator = factor(1 + alpha / 2) * factor((3 - alpha) / 2)
    first_factors = np.prod((numerator / denominator) ** (k + 1), axis=-1)
    weights = _T_WEIGHTS * np.cosh((alpha - 0.5) * _T) / (_T * np.cosh(_T / 2) * np.sinh(_T))
    return first_factors * np.exp(2 * remainder @ weights)


def _pole_factor(alpha: float, cosh: Complexes) -> Complexes:
    """Return P(α) = (cos πα − cosh θ)/(2 cos²(πα/2))."""
    return (np.cos(np.pi * alpha) - cosh) / (1 + np.cos(np.pi * alpha))


def matrix_element(a: int, b: int, s: ArrayLike) -> Floats:
    """Return −⟨a|Θ|b⟩/2π at each momentum transfer s < (m_a + m_b)², for states with ⟨0|Θ|a⟩ > 0."""
    a, b = sorted((a, b))
    m_a, m_b = _masses(a, b)
    cosh = (m_a**2 + m_b**2 - np.asarray(s, dtype=complex)) / (2 * m_a * m_b)
    boost = np.arccosh(cosh)
    crossed = form_factor(a, b, 1j * np.pi - (boost.real + 1j * abs(boost.imag)))
    sign = np.sign(AMPLITUDES[a - 1] * AMPLITUDES[b - 1])
    return sign * crossed.real / (2 * np.pi)


def pole_residue(level: int) -> float:
    """Return the residue of −⟨1|Θ|1⟩/2π at s = m_level²."""
    offsets = np.array([1e-5, -1e-5])
    pole = mass_ratios()[level - 1] ** 2
    return float(np.mean(offsets * matrix_element(1, 1, pole + offsets)))


def slope() -> float:
    """Return the derivative of −⟨1|Θ|1⟩/2π by s, at s = 0."""
    step = 1e-3
    values = matrix_element(1, 1, step * np.array([-2, -1, 1, 2]))
    return float(values @ [1, -8, 8, -1] / (12 * step))


def cubic_coupling(level: int) -> float:
    """Return the coupling g_11k of two lightest particles to the level k, which is 1, 2 or 3."""
    amplitude = THETA_0 * AMPLITUDES[level - 1]
    return float(2 * np.pi * abs(pole_residue(level) / amplitude))


def pair_lines(a: int, b: int, points: int = 200) -> tuple[Floats, Floats]:
    """Return the continuum of the pair (a, b) as discrete lines: their masses, and their parts of c.

    The lines are the nodes of a quadrature of

    c_ab = 6/(π² (1 + δ_ab)) ∫ dθ |F_ab(θ)|²/s²,    s = m_a² + m_b² + 2 m_a m_b cosh θ
    """
    m_a, m_b = _masses(a, b)
    # Nodes crowd at threshold, where the pole of the third particle nearly touches the cut.
    theta, weights = _gauss(points, _LARGEST_RAPIDITY)
    s = m_a**2 + m_b**2 + 2 * m_a * m_b * np.cosh(theta)
    parts_of_c = 6 / (np.pi**2 * _symmetry_factor(a, b)) * weights * abs(form_factor(a, b, theta) / s) ** 2
    return np.sqrt(s), parts_of_c


def lines(first_particle: int, points: int = 200) -> tuple[Floats, Floats]:
    """Return the masses and parts of c of the particles from `first_particle` on, and of all `pair_lines`."""
    masses = [mass_ratios()[first_particle - 1 :]]
    parts_of_c = [one_particle_c()[first_particle - 1 :]]
    for a, b in PAIRS:
        pair_masses, pair_parts = pair_lines(a, b, points)
        masses.append(pair_masses)
        parts_of_c.append(pair_parts)
    return np.concatenate(masses), np.concatenate(parts_of_c)


def c_function(mu: Floats) -> Floats:
    """Return c(μ), summed over states of one and two particles. Those of three begin at μ = 3."""
    c = (mu[:, None] >= mass_ratios()) @ one_particle_c()
    for pair in PAIRS:
        masses, parts = pair_lines(*pair, points=1000)
        c += np.interp(mu, masses, np.cumsum(parts) - parts / 2, left=0)
    return c


def pair_density(mu: Floats) -> Floats:
    """Return the two-particle part of the spectral density ρ_Θ at each mass μ, per unit μ²."""
    density = np.zeros_like(mu)
    for a, b in PAIRS:
        m_a, m_b = _masses(a, b)
        above = mu > m_a + m_b
        theta = np.arccosh((mu[above] ** 2 - m_a**2 - m_b**2) / (2 * m_a * m_b))
        phase_space = 2 * np.pi * _symmetry_factor(a, b) * m_a * m_b * np.sinh(theta)
        density[above] += abs(form_factor(a, b, theta)) ** 2 / phase_space
    return density


def _symmetry_factor(a: int, b: int) -> int:
    return 2 if a == b else 1


def _masses(a: int, b: int) -> tuple[float, float]:
    """Return m_a/m1 and m_b/m1."""
    return mass_ratios()[a - 1], mass_ratios()[b - 1]
