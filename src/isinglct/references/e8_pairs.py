"""Two-particle form factors of the trace −Θ at η = 0 from the Delfino-Mussardo bootstrap, in units m1 = 1.

    F_ab(θ) = Q_ab(cosh θ) A_ab(θ) Π_α G_α(θ)^n / (P(α)^⌈n/2⌉ P(1−α)^⌊n/2⌋)

Here α is a pole of the S-matrix, n its order, and P(α) = (cos πα − cosh θ)/(2 cos²(πα/2)).
"""

from collections import Counter

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import roots_legendre

from isinglct.arrays import Complexes, Floats
from isinglct.references.e8 import AMPLITUDES, mass_ratios, one_particle_c

# Inputs: 30α, and Q_ab in ascending powers, as published with the paper's code
# (github.com/andrewliamfitz/LCT). That copy has 23 for the 25 of the pair (1, 4), which breaks clustering.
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
_PRODUCT_TERMS = 4
# Beyond this rapidity a pair adds less than 1e-12 to c.
_LARGEST_RAPIDITY = 14.0


def _gauss(points: int, length: float) -> tuple[Floats, Floats]:
    nodes, weights = roots_legendre(points)
    return (nodes + 1) * length / 2, weights * length / 2


_T, _T_WEIGHTS = _gauss(200, 8.0)


def form_factor(a: int, b: int, rapidity: ArrayLike) -> Complexes:
    """F_ab(θ) = −⟨0|Θ|a b⟩, for 0 ≤ Im θ ≤ π."""
    poles, polynomial = _BOOTSTRAP[a, b]
    theta = np.asarray(rapidity, dtype=complex)
    cosh, (m_a, m_b) = np.cosh(theta), _masses(a, b)
    value = polyval(cosh, polynomial)
    value *= -1j * np.sinh(theta / 2) if a == b else cosh + (m_a**2 + m_b**2) / (2 * m_a * m_b)

    u, n, t = (1j * np.pi - theta[..., None]) / (2 * np.pi), _PRODUCT_TERMS, _T
    k = np.arange(n)
    remainder = (n + 1 - n * np.exp(-2 * t)) * np.exp(-2 * n * t) * np.sin(u * t) ** 2
    for thirty_alpha, order in Counter(poles).items():
        alpha = thirty_alpha / 30
        e = [1 + (u / (k + x)) ** 2 for x in (1 - alpha / 2, (1 + alpha) / 2, 1 + alpha / 2, (3 - alpha) / 2)]
        weights = _T_WEIGHTS * np.cosh((alpha - 0.5) * t) / (t * np.cosh(t / 2) * np.sinh(t))
        g = np.prod((e[0] * e[1] / (e[2] * e[3])) ** (k + 1), axis=-1) * np.exp(2 * remainder @ weights)
        direct, crossed = ((np.cos(np.pi * x) - cosh) / (1 + np.cos(np.pi * x)) for x in (alpha, 1 - alpha))
        value *= g**order / (direct ** ((order + 1) // 2) * crossed ** (order // 2))
    return value


def matrix_element(a: int, b: int, s: ArrayLike) -> Floats:
    """−⟨a|Θ|b⟩/2π at momentum transfer s < (m_a + m_b)², for states with ⟨0|Θ|a⟩ > 0."""
    a, b = sorted((a, b))
    m_a, m_b = _masses(a, b)
    cosh = (m_a**2 + m_b**2 - np.asarray(s, dtype=complex)) / (2 * m_a * m_b)
    boost = np.arccosh(cosh)
    crossed = form_factor(a, b, 1j * np.pi - (boost.real + 1j * abs(boost.imag)))
    return np.sign(AMPLITUDES[a - 1] * AMPLITUDES[b - 1]) * crossed.real / (2 * np.pi)


def pole_residue(level: int) -> float:
    """The residue of −⟨1|Θ|1⟩/2π at s = m_level²."""
    offsets = np.array([1e-5, -1e-5])
    return float(np.mean(offsets * matrix_element(1, 1, mass_ratios()[level - 1] ** 2 + offsets)))


def pair_lines(a: int, b: int, points: int = 200) -> tuple[Floats, Floats]:
    """The continuum of a pair as quadrature nodes: the mass of each, and its part of c.

    c_ab = 6/(π² (1 + δ_ab)) ∫ dθ |F_ab(θ)|²/s²,    s = m_a² + m_b² + 2 m_a m_b cosh θ
    """
    m_a, m_b = _masses(a, b)
    # Nodes crowd at threshold, where the pole of the third particle nearly touches the cut.
    theta, weights = _gauss(points, _LARGEST_RAPIDITY)
    s = m_a**2 + m_b**2 + 2 * m_a * m_b * np.cosh(theta)
    return np.sqrt(s), 6 / (np.pi**2 * (1 + (a == b))) * weights * abs(form_factor(a, b, theta) / s) ** 2


def lines(first_particle: int, points: int = 200) -> tuple[Floats, Floats]:
    """The same for all pairs together, and the single particles from this one on."""
    singles = mass_ratios()[first_particle - 1 :], one_particle_c()[first_particle - 1 :]
    masses, c = zip(singles, *(pair_lines(*pair, points) for pair in PAIRS), strict=True)
    return np.concatenate(masses), np.concatenate(c)


def c_function(mu: Floats) -> Floats:
    """c(μ) from one- and two-particle states. Three-particle states, left out, begin at μ = 3."""
    c = (mu[:, None] >= mass_ratios()) @ one_particle_c()
    for pair in PAIRS:
        masses, parts = pair_lines(*pair, points=1000)
        c += np.interp(mu, masses, np.cumsum(parts) - parts / 2, left=0)
    return c


def pair_density(mu: Floats) -> Floats:
    """The two-particle part of ρ_Θ, per unit μ²."""
    density = np.zeros_like(mu)
    for a, b in PAIRS:
        m_a, m_b = _masses(a, b)
        above = mu > m_a + m_b
        theta = np.arccosh((mu[above] ** 2 - m_a**2 - m_b**2) / (2 * m_a * m_b))
        phase_space = 2 * np.pi * (1 + (a == b)) * m_a * m_b * np.sinh(theta)
        density[above] += abs(form_factor(a, b, theta)) ** 2 / phase_space
    return density


def _masses(a: int, b: int) -> tuple[float, float]:
    return mass_ratios()[a - 1], mass_ratios()[b - 1]
