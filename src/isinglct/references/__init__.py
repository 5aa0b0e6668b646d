"""Independent results to compare with. Nothing here may import the lightcone core."""
