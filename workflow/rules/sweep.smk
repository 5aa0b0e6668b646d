# The lightcone sweep. A job takes a batch of η, and computes only the points that are not yet cached.


localrules:
    observables,


# ⟨σ⟩ and the regulator ξ.
use rule basis as xi with:
    output:
        "results/store/xi/{name}.npz",


# Diagonalization.
use rule basis as eigenstates with:
    output:
        "results/store/eigenstates/{name}.npz",


# Masses, c_i and spectral weights.
use rule basis as observables with:
    output:
        "results/store/observables/{name}.npz",


# The stable levels at every fourth Δmax, for the extrapolation.
use rule basis as ladder with:
    output:
        "results/store/ladder/{name}.npz",
