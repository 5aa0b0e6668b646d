"""The lightcone core: basis, matrices, regulator and states ([Fitzpatrick 2025] in docs/references.md)."""
