"""The algorithms of the paper's appendices in exact arithmetic, as a check on the lightcone core."""
