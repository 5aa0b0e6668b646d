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


class Momentum:
    """The lowest eigenstates of a ring at the momentum 2π·`index`/`sites`, with J = 1."""

    def __init__(self, g, h, sites, index, count):
        states = np.arange(2**sites)
        turned = [(states << step | states >> (sites - step)) & (2**sites - 1) for step in range(sites)]
        least = np.min(turned, axis=0)
        periods = sites // np.sum(np.equal(turned, states), axis=0)
        fits = index * periods % sites == 0
        leaders = np.flatnonzero(fits & (least == states))
        phases = np.exp(2j * np.pi * index * np.argmin(turned, axis=0) / sites) / np.sqrt(periods)
        # Each column of `waves` is a plane wave of the translations of one state.
        places = (states[fits], leaders.searchsorted(least[fits]))
        self.waves = csr_array(((phases if index else phases.real)[fits], places), (2**sites, len(leaders)))
        self.spins = 1.0 - 2 * (leaders >> np.arange(sites)[:, None] & 1)
        rows = np.repeat(np.arange(len(leaders)), sites)
        flipped = (leaders[:, None] ^ 1 << np.arange(sites)).ravel()
        from_leaders = csr_array((np.sqrt(periods[leaders])[rows], (rows, flipped)), self.waves.shape[::-1])
        flips = from_leaders @ self.waves
        diagonal = np.sum(self.spins * (np.roll(self.spins, 1, axis=0) + h), axis=0)
        start = np.random.default_rng(1).standard_normal(len(leaders))
        hamiltonian = -(g * flips + diags_array(diagonal))
        energies, vectors = eigsh(hamiltonian, count + 2, which="SA", v0=start, tol=1e-11)
        order = np.argsort(energies)[:count]
        self.energies = energies[order]
        self.vectors = vectors[:, order]
        self.magnetizations = self.spins.mean(axis=0) @ abs(self.vectors) ** 2
        self.transverse = np.vdot(self.vectors[:, 0], flips @ self.vectors[:, 0]).real / sites

    def weights(self, at_rest):
        """Each level's sites · |⟨level|σᶻ_0|ground state⟩|²."""
        ground = at_rest.waves @ at_rest.vectors[:, 0]
        first_spin = 1 - 2 * (np.arange(len(ground)) & 1)
        elements = self.vectors.conj().T @ (self.waves.conj().T @ (first_spin * ground))
        return len(self.spins) * abs(elements) ** 2


def exact_ring(g, h, sites, indices, count=6):
    """The ground state's values, and the `count` lowest excited levels at each of these momenta."""
    at_rest = Momentum(g, h, sites, 0, count + 1)
    ground = {
        "energy": at_rest.energies[0] / sites,
        "magnetization": at_rest.magnetizations[0],
        "transverse_magnetization": at_rest.transverse,
    }
    levels = {"gap": [], "weight": [], "magnetization": []}
    for index in indices:
        sector = Momentum(g, h, sites, index, count) if index else at_rest
        levels["gap"] += list(sector.energies[-count:] - at_rest.energies[0])
        levels["weight"] += list(sector.weights(at_rest)[-count:])
        levels["magnetization"] += list(sector.magnetizations[-count:])
    return ground, {name: np.array(values) for name, values in levels.items()}
