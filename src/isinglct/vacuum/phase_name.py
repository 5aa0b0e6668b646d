"""This module names the phase of an η, as the tables do."""


def phase_of(eta: float) -> str:
    """Return "T>Tc" for η > 0, "T<Tc" for η < 0, and "T=Tc" for η = 0."""
    if eta > 0:
        return "T>Tc"
    if eta < 0:
        return "T<Tc"
    return "T=Tc"
