"""Equal-time truncation in the massive free-fermion basis ([Fonseca 2001] in docs/references.md).

It shares no physics with the lightcone core.
"""
