"""Views of arrays as the plain bytes that the library reads and writes."""

import contextlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from ._options import Error

Array = NDArray[Any]
Bytes = NDArray[np.uint8]

# The channels and the type of each RGB format.
RGB_FORMATS: dict[str, tuple[int, np.dtype[Any]]] = {
    "rgba8": (4, np.dtype(np.uint8)),
    "bgra8": (4, np.dtype(np.uint8)),
    "rgb8": (3, np.dtype(np.uint8)),
    "rgba16": (4, np.dtype(np.uint16)),
    "rgba16f": (4, np.dtype(np.float16)),
}


class Rows(NamedTuple):
    """`data` runs from the first byte of the first row to the last byte of the last."""

    data: Bytes
    rows: int
    row_bytes: int
    stride: int


def as_array(data: object, what: str) -> Array:
    """Shares the memory of any buffer or array."""
    if isinstance(data, np.ndarray) or hasattr(data, "__array__") or hasattr(data, "__array_interface__"):
        return np.asarray(data)
    try:
        return np.asarray(memoryview(data))  # type: ignore[arg-type]
    except (TypeError, ValueError, NotImplementedError):
        raise Error(f"{what} is a {type(data).__name__}, which is not a buffer or an array") from None


def flat_bytes(array: Array) -> Bytes:
    return np.ascontiguousarray(array).reshape(-1).view(np.uint8)


def has_plain_rows(array: Array) -> bool:
    """Whether each row is one run of bytes, and the rows follow one another without overlapping."""
    return bool(array.size > 0 and array[0].flags.c_contiguous and (len(array) == 1 or array.strides[0] >= array[0].nbytes))


def rows_of(array: Array) -> Rows:
    """The array has at least two dimensions. It is copied only if it does not have plain rows."""
    if array.size == 0:
        raise Error(f"an array of shape {array.shape} holds no picture")
    if not has_plain_rows(array):
        array = np.ascontiguousarray(array)
    first = array[0].reshape(-1).view(np.uint8)
    stride = array.strides[0] if len(array) > 1 else len(first)
    return Rows(as_strided(first, ((len(array) - 1) * stride + len(first),), (1,)), len(array), len(first), stride)


@contextlib.contextmanager
def writable_rows(picture: Array) -> Iterator[Rows]:
    """What is written to these rows ends up in the picture, through a copy if it does not have plain rows."""
    target = picture if has_plain_rows(picture) else np.empty(picture.shape, picture.dtype)
    yield rows_of(target)
    if target is not picture:
        picture[...] = target


def rgb_rows(rgb: object, named: str | None) -> tuple[Rows, str, tuple[int, int]]:
    """The rows, the RGB format and the size of a picture. Its shape and type tell the format, unless that is named."""
    array = as_array(rgb, "the RGB picture")
    if named is not None and named not in RGB_FORMATS:
        raise Error(f"unknown RGB format {named!r}; the choices are {', '.join(RGB_FORMATS)}")
    for name, kind in RGB_FORMATS.items():
        if array.ndim == 3 and (array.shape[2], array.dtype) == kind and named in (None, name):
            return rows_of(array), name, (array.shape[1], array.shape[0])
    wanted = named or "height x width x 3 or 4 of uint8, or height x width x 4 of uint16 or float16"
    raise Error(f"the RGB picture has shape {array.shape} and dtype {array.dtype}, which is not {wanted}")


def checked_out(out: object, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    if out is None:
        return np.empty(shape, dtype)
    if not isinstance(out, np.ndarray) or out.shape != shape or out.dtype != dtype:
        found = f"has shape {out.shape} and dtype {out.dtype}" if isinstance(out, np.ndarray) else f"is a {type(out).__name__}"
        raise Error(f"out {found}, and must be an array of shape {shape} and dtype {dtype}")
    if not out.flags.writeable:
        raise Error("out is read-only")
    return out
