"""State that is mostly still zero, as that of the unborn is, in a form that is quick to keep and restore."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

BLOCK_BYTES = 2**14


class Snapshot(NamedTuple):
    """The stretches of an array's bytes that are not all zero. They are views, and change if it does."""

    starts: list[int]
    stretches: list[NDArray[np.uint8]]

    @classmethod
    def of(cls, array: np.ndarray) -> "Snapshot":
        content = _bytes_of(array)
        blocks = content[: len(content) - len(content) % BLOCK_BYTES].view(np.uint64)
        is_used = np.bitwise_or.reduce(blocks.reshape(-1, BLOCK_BYTES // 8), axis=1) > 0
        edges = BLOCK_BYTES * np.flatnonzero(np.diff(np.r_[False, is_used, True, False]))
        return cls(edges[::2].tolist(), [content[start:end] for start, end in edges.reshape(-1, 2)])

    def restore(self, array: np.ndarray) -> None:
        """Into an array of the same layout, which is zero wherever the original was."""
        content = _bytes_of(array)
        for start, stretch in zip(self.starts, self.stretches, strict=True):
            content[start : start + len(stretch)] = stretch


def _bytes_of(array: np.ndarray) -> NDArray[np.uint8]:
    if not array.flags.forc:
        raise ValueError("an array of state must be contiguous")
    return np.asarray(array).ravel("K").view(np.uint8)
