"""The name of the phase, as the tables give it."""


def phase_of(eta: float) -> str:
    return "T>Tc" if eta > 0 else "T<Tc" if eta < 0 else "T=Tc"
