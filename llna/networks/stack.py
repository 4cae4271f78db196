"""Several networks of one size in shared arrays, so that one call of a kernel can serve them all."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from llna.networks.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Stack:
    """Row i of both arrays is as a Network has them."""

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.int32]
    directed: bool = False

    @classmethod
    def of(cls, network: "Network | Stack") -> "Stack":
        """Return a stack of one network, without copying it. It is the same one each time."""
        if isinstance(network, Stack):
            return network
        return _of_one.setdefault(network, cls(network.offsets[None], network.neighbours[None], network.directed))

    def __len__(self) -> int:
        return len(self.offsets)

    @property
    def n_nodes(self) -> int:
        """The number of nodes of each network."""
        return self.offsets.shape[1] - 1

    @property
    def degrees(self) -> NDArray[np.int64]:
        """The degrees, as [network, node]."""
        return self.offsets[:, 1:] - self.offsets[:, :-1]


_of_one: WeakKeyDictionary[Network, Stack] = WeakKeyDictionary()
