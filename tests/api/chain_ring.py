"""The Ising chain on a ring, by exact diagonalization. It shares nothing with the field theory."""

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import eigsh


class Ring:
    def __init__(self, g, h, sites):
        states = np.arange(2**sites)
        self.spins = 1.0 - 2 * (states >> np.arange(sites)[:, None] & 1)
        diagonal = np.sum(self.spins * (np.roll(self.spins, 1, axis=0) + h), axis=0)
        flipped = (states[:, None] ^ 1 << np.arange(sites)).ravel()
        flips = csr_array((np.full(len(flipped), float(g)), flipped, sites * np.arange(len(states) + 1)))
        self.hamiltonian = -(flips + diags_array(diagonal))
        (self.energy,), vectors = eigsh(self.hamiltonian, 1, which="SA", v0=np.ones(len(states)), tol=1e-10)
        self.ground = vectors[:, 0]
        self.magnetization = self.spins[0] @ self.ground**2

    def lowest_peak(self, k):
        """Its energy and its ∫S dω/2π, from Lanczos steps. The cosine holds the same peaks as exp(ikj)."""
        wave = np.cos(k * np.arange(len(self.spins)))
        vector = wave @ (self.spins - self.magnetization) * self.ground / np.linalg.norm(wave)
        total, basis, diagonal, beside = vector @ vector, np.zeros((51, len(vector))), [], []
        basis[0] = self.ground
        for step in range(1, len(basis)):
            beside.append(np.linalg.norm(vector))
            basis[step] = vector / beside[-1]
            vector = self.hamiltonian @ basis[step]
            diagonal.append(vector @ basis[step])
            vector -= basis[: step + 1] @ vector @ basis[: step + 1]
        energies, vectors = eigh_tridiagonal(diagonal, beside[1:])
        first = np.argmax(vectors[0] ** 2 > 0.01)
        return energies[first] - self.energy, total * vectors[0, first] ** 2
