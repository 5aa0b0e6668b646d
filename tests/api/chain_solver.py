"""The gaps of the infinite Ising chain, from a uniform matrix product state and its tangent space.

It shares nothing with the field theory. A tensor is [left, spin, right], and may have a leading batch axis.
"""

import numpy as np
from scipy.linalg import null_space, polar

X, Z, ONE = np.array([[0.0, 1], [1, 0]]), np.diag([1.0, -1]), np.eye(2)


def contract(spec, *tensors):
    return np.einsum(spec, *tensors, optimize=True)


def acted(bond, first, second):
    return contract("stuv,...aub,...bvc->...astc", bond, first, second)


def closed_left(pair, left):
    return contract("...astc,asb->...btc", pair, left)


def closed_right(pair, right):
    return contract("...astc,btc->...asb", pair, right)


def summed(transfer, source):
    """Σ source·transferⁿ, without the part that would grow."""
    size = len(transfer)
    values, vectors = np.linalg.eig(transfer)
    fixed = vectors[:, abs(values).argmax()].real
    duals = np.linalg.eig(transfer.T)
    dual = duals[1][:, abs(duals[0]).argmax()].real
    projector = np.outer(fixed, dual) / (fixed @ dual)
    inverse = np.linalg.inv(np.eye(size) - transfer + projector) - projector
    return (source.reshape(-1, size) @ inverse).reshape(source.shape)


def transfer(ket, bra):
    return contract("asb,csd->acbd", ket, bra).reshape(len(ket) ** 2, -1)


class Uniform:
    def __init__(self, g, h, size):
        site = g * X + h * Z
        self.bond = -(np.kron(Z, Z) + (np.kron(site, ONE) + np.kron(ONE, site)) / 2).reshape(2, 2, 2, 2)
        self.energy = 0.0
        self.size, random = size, np.random.default_rng(1)
        centre = np.diag(0.3 ** np.arange(size))
        site_tensor = 0.01 * random.standard_normal((size, 2, size)) + contract("ab,s->asb", centre, [1, 0.4])
        for _ in range(300):
            self._split(site_tensor, centre)
            site_tensor, centre = (
                self._lowest(self._on_site, (size, 2, size)),
                self._lowest(self._on_bond, (size, size)),
            )
            expected = contract("asb,bc->asc", self.left, centre)
            if min(np.linalg.norm(site_tensor - sign * expected) for sign in (1, -1)) < 1e-7:
                self.magnetization = contract("asb,st,atb->", site_tensor, Z, site_tensor)
                self.transverse_magnetization = contract("asb,st,atb->", site_tensor, X, site_tensor)
                return
        raise AssertionError("the ground state has not converged")

    def gaps(self, count):
        """At zero momentum."""
        size, left, right, bond = self.size, self.left, self.right, self.bond
        free = null_space(left.reshape(-1, size).T).reshape(size, 2, size)
        trial = contract("asb,nbc->nasc", free, np.eye(size**2).reshape(-1, size, size))
        pair = acted(bond, left, trial) + acted(bond, trial, right)
        behind = closed_left(pair, left) + contract("ab,nasc->nbsc", self.before, trial)
        far_left = summed(transfer(right, left), contract("nasb,asc->nbc", behind, left))
        far_right = summed(transfer(left, right).T, contract("nasb,csb->nac", trial, right))
        ahead = contract("asb,nbc->nasc", left, far_right)
        image = behind + closed_right(pair, right) + contract("nasb,bc->nasc", trial, self.after)
        image += contract("nab,asc->nbsc", far_left, right) + contract("ab,nasc->nbsc", self.before, ahead)
        further = acted(bond, left, ahead)
        image += closed_left(further, left) + closed_right(further, right)
        return np.linalg.eigvalsh(contract("nasb,masb->nm", trial, image))[:count]

    def _split(self, site_tensor, centre):
        size, turn = self.size, polar(centre)[0]
        self.left = left = (polar(site_tensor.reshape(-1, size))[0] @ turn.T).reshape(size, 2, size)
        self.right = right = (turn.T @ polar(site_tensor.reshape(size, -1))[0]).reshape(size, 2, size)
        pair = contract("asb,btc->astc", left, site_tensor)
        energy = np.sum(pair * acted(self.bond, left, site_tensor)) / np.sum(pair**2)
        self.energy += energy
        self.bond = self.bond - energy * np.eye(4).reshape(2, 2, 2, 2)
        source = contract("asb,asc->bc", closed_left(acted(self.bond, left, left), left), left)
        self.before = summed(transfer(left, left), source)
        source = contract("asb,csb->ac", closed_right(acted(self.bond, right, right), right), right)
        self.after = summed(transfer(right, right).T, source)

    def _on_site(self, trial):
        image = closed_left(acted(self.bond, self.left, trial), self.left)
        image += closed_right(acted(self.bond, trial, self.right), self.right)
        return (
            image
            + contract("ab,nasc->nbsc", self.before, trial)
            + contract("nasb,bc->nasc", trial, self.after)
        )

    def _on_bond(self, trial):
        pair = acted(self.bond, contract("asb,nbc->nasc", self.left, trial), self.right)
        image = contract("nasb,csb->nac", closed_left(pair, self.left), self.right)
        return image + self.before.T @ trial + trial @ self.after

    @staticmethod
    def _lowest(operator, shape):
        count = np.prod(shape)
        return np.linalg.eigh(operator(np.eye(count).reshape(count, *shape)).reshape(count, count))[1][
            :, 0
        ].reshape(shape)
