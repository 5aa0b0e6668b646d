"""Above the threshold: the phase shift, the spectral densities and the resonances (docs/resonances.md)."""
