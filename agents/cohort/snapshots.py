"""Copies of state that is mostly still zero, as that of the unborn is."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

BLOCK_BYTES = 4096


class Snapshot(NamedTuple):
    """One array's bytes, without the blocks that are all zero."""

    places: NDArray[np.intp]
    blocks: NDArray[np.uint8]
    rest: NDArray[np.uint8]

    @classmethod
    def of(cls, array: np.ndarray) -> "Snapshot":
        blocks, rest = _blocks(array)
        places = np.flatnonzero(np.bitwise_or.reduce(blocks.view(np.uint64), axis=1))
        return cls(places, blocks[places], rest.copy())

    def restore(self, array: np.ndarray) -> None:
        """Into an array of the same layout, which is zero wherever the original was."""
        blocks, rest = _blocks(array)
        blocks[self.places], rest[:] = self.blocks, self.rest


def _blocks(array: np.ndarray) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    if not array.flags.forc:
        raise ValueError("an array of state must be contiguous")
    content = np.asarray(array).ravel("K").view(np.uint8)
    whole = len(content) - len(content) % BLOCK_BYTES
    return content[:whole].reshape(-1, BLOCK_BYTES), content[whole:]
