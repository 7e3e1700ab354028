"""This module finds the connected components of a graph, for the network and the solver."""

import numpy as np
from numpy.typing import NDArray


def connected_components(
    count: int, one: NDArray[np.integer], other: NDArray[np.integer]
) -> NDArray[np.uint32]:
    """For each of `count` nodes, the lowest node of its component. Edges join `one` to `other`.

    This is union-find on whole arrays, with path compression by pointer jumping.
    """
    lowest = np.arange(count, dtype=np.uint32)
    while (lowest[one] != lowest[other]).any():
        roots = lowest[one], lowest[other]
        np.minimum.at(lowest, np.maximum(*roots), np.minimum(*roots))
        while (lowest != lowest[lowest]).any():
            lowest = lowest[lowest]
    return lowest
