"""A tensor's boxes, and the way back from it to the picture."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Array, as_array, is_array
from ._native import Error

Floats = NDArray[np.float64]


def _boxes_in(boxes: object) -> Array:
    """An array whose last axis starts with x0, y0, x1 and y1."""
    try:
        array = as_array(boxes, "boxes") if is_array(boxes) else np.asarray(boxes)
    except ValueError as error:
        raise Error(f"boxes is not an array of numbers: {error}") from None
    if array.dtype.kind not in "fiu":
        raise Error(f"boxes has dtype {array.dtype}, and must hold numbers")
    if array.shape == (0,):
        return array.reshape(0, 4)
    if array.ndim == 0 or array.shape[-1] < 4:
        raise Error(f"boxes has shape {array.shape}, and each box must start with x0, y0, x1 and y1")
    return array


def corners_of(boxes: object) -> Floats:
    """N x 4, without any further columns, such as a detector's scores."""
    array = _boxes_in(boxes)
    if any(length != 1 for length in array.shape[:-2]):
        raise Error(f"boxes has shape {array.shape}, and must be N x 4, or have further columns")
    return np.ascontiguousarray(array[..., :4], np.float64).reshape(-1, 4)


class Where:
    """Where the pixels of a tensor's items come from. `where[i]` is that of one item.

    The part `regions[i]` of the upright picture fills the part `places[i]` of item i, and the rest is bars. Both are N x 4,
    with x0, y0, x1 and y1. `picture_size` is the upright picture's width and height.
    """

    __slots__ = ("_corners", "picture_size")

    def __init__(self, corners: Floats, picture_size: tuple[int, int]) -> None:
        self._corners = corners
        self.picture_size = picture_size

    @property
    def regions(self) -> Floats:
        return self._corners[:, :4]

    @property
    def places(self) -> Floats:
        return self._corners[:, 4:]

    def __len__(self) -> int:
        return len(self._corners)

    def __getitem__(self, item: int) -> "Where":
        return Where(self._corners[item].reshape(-1, 8), self.picture_size)

    def __iter__(self) -> Iterator["Where"]:
        return (self[item] for item in range(len(self)))

    def __repr__(self) -> str:
        return f"Where(regions={self.regions.tolist()}, places={self.places.tolist()}, picture_size={self.picture_size})"

    def to_frame(self, boxes: object) -> NDArray[np.floating[Any]]:
        """Takes boxes from the tensor's pixels to the upright picture's. They are not clipped.

        The last axis starts with x0, y0, x1 and y1, and any further columns are passed through. For a batch of several
        items, the first axis counts those: N x 4 is one box in each, and N x K x 4 is K in each.
        """
        array = _boxes_in(boxes)
        result = array.astype(np.promote_types(array.dtype, np.float32) if array.dtype.kind == "f" else np.float64)
        if array.size == 0:
            return result
        corners = self._corners
        if len(self) == 1:
            corners = corners[0]
        elif array.ndim >= 2 and len(array) == len(self):
            corners = corners.reshape(len(self), *[1] * (array.ndim - 2), 8)
        else:
            raise Error(f"boxes has shape {array.shape}, and its first axis must count the batch's {len(self)} items; "
                        "for boxes in one of them, use where[i].to_frame(boxes)")
        region_start, region_end, place_start, place_end = (corners[..., column : column + 2] for column in (0, 2, 4, 6))
        step = (region_end - region_start) / (place_end - place_start)
        for point in (slice(0, 2), slice(2, 4)):
            result[..., point] = region_start + (array[..., point] - place_start) * step
        return result


def shape_of(jobs: Sequence[_native.TensorJob]) -> tuple[int, ...]:
    """Of the tensor that has each frame's items in turn."""
    items, *rest = jobs[0].shape
    total = len(jobs) * jobs[0].bytes
    if total > _native.max_tensor_bytes:
        raise Error(f"the tensor of {len(jobs)} frames would have {total} bytes, and the limit is {_native.max_tensor_bytes}")
    return (len(jobs) * items, *rest)


def where_of(jobs: Sequence[_native.TensorJob]) -> Where:
    """The frames of one call have one layout and description, and so the same mappings."""
    corners = np.empty((jobs[0].shape[0], 8))
    jobs[0].write_corners(corners)
    return Where(corners if len(jobs) == 1 else np.tile(corners, (len(jobs), 1)), jobs[0].picture_size)
