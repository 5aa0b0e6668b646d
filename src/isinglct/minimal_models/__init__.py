"""The paper's effective Hamiltonian for any minimal model with one deformation (docs/minimal-models.md)."""
