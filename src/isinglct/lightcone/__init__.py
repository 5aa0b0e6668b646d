"""The lightcone core: basis, matrices, regulator and eigenstates."""
