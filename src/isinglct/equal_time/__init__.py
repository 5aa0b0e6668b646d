"""Equal-time truncation in the massive free-fermion basis. Shares no physics with the lightcone core."""
