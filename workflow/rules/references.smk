# Sweeps of the independent methods. They read no lightcone matrix, and do not depend on delta_max.


localrules:
    mesons,


# The Bethe-Salpeter tower.
use rule basis as mesons with:
    output:
        "results/store/mesons/{name}.npz",


# Equal-time truncation, cached for each set-up, volume and η.
use rule basis as equal_time with:
    output:
        "results/store/equal_time/{name}.npz",
