"""Views of arrays as the plain bytes that the library reads and writes."""

import contextlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from . import _native
from ._native import Error

Array = NDArray[Any]
Bytes = NDArray[np.uint8]

# The axes that follow the rows and the columns, and the type, of each RGB format.
RGB_FORMATS: dict[str, tuple[tuple[int, ...], np.dtype[Any]]] = {
    "rgba8": ((4,), np.dtype(np.uint8)),
    "bgra8": ((4,), np.dtype(np.uint8)),
    "rgb8": ((3,), np.dtype(np.uint8)),
    "rgba16": ((4,), np.dtype(np.uint16)),
    "rgba16f": ((4,), np.dtype(np.float16)),
    "bgr8": ((3,), np.dtype(np.uint8)),
    "grey8": ((), np.dtype(np.uint8)),
}

# DLPack's numbers for devices. The CPU can address its own memory, and memory that is pinned for CUDA or ROCm.
_HOST_MEMORY = {1, 3, 11}
_DEVICE_NAMES = {2: "CUDA", 4: "OpenCL", 7: "Vulkan", 8: "Metal", 10: "ROCm", 13: "CUDA managed", 14: "oneAPI"}


class Rows(NamedTuple):
    """`data` runs from the first byte of the first row to the last byte of the last."""

    data: Bytes
    rows: int
    row_bytes: int
    stride: int


def _require_host_memory(array: Any, what: str) -> None:
    device = int(array.__dlpack_device__()[0])
    if device not in _HOST_MEMORY:
        kind = _DEVICE_NAMES.get(device, f"DLPack type {device}")
        raise Error(f"{what} is in the memory of a {kind} device, and only host memory can be used; move it there first, as with .cpu()")


def _from_dlpack(array: Any, what: str) -> Array:
    _require_host_memory(array, what)
    try:
        return np.from_dlpack(array)
    except (BufferError, RuntimeError, TypeError, ValueError) as error:
        raise Error(f"{what} cannot be shared through DLPack: {error}") from None


def is_array(data: object) -> bool:
    return hasattr(data, "__array__") or hasattr(data, "__array_interface__") or hasattr(data, "__dlpack__")


def as_array(data: object, what: str) -> Array:
    """Shares the memory of any buffer or array."""
    if hasattr(data, "__array__") or hasattr(data, "__array_interface__"):
        try:
            return np.asarray(data)
        except (RuntimeError, TypeError):
            if not hasattr(data, "__dlpack__"):
                raise
    if hasattr(data, "__dlpack__"):
        return _from_dlpack(data, what)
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
    if array.flags.c_contiguous or not has_plain_rows(array):
        row_bytes = array.nbytes // len(array)
        return Rows(flat_bytes(array), len(array), row_bytes, row_bytes)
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
    for name, kind in RGB_FORMATS.items():
        if array.ndim >= 2 and (array.shape[2:], array.dtype) == kind and named in (None, name):
            return rows_of(array), name, (array.shape[1], array.shape[0])
    wanted = named or "height x width, or that x 3 or 4, of uint8, or height x width x 4 of uint16 or float16"
    raise Error(f"the RGB picture has shape {array.shape} and dtype {array.dtype}, which is not {wanted}")


def writable_array(out: object) -> Array:
    """`out` itself, or a NumPy view of another library's array."""
    if not isinstance(out, np.ndarray):
        if not hasattr(out, "__dlpack__"):
            raise Error(f"out is a {type(out).__name__}, and must be a NumPy array, or an array that has DLPack")
        _require_host_memory(out, "out")
        try:
            return _native.writable_view(out)
        except TypeError:
            _from_dlpack(out, "out")  # If it cannot be read either, this says why.
            raise Error("out is read-only") from None
    if not out.flags.writeable:
        raise Error("out is read-only")
    return out


def checked_out(out: object, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    if out is None:
        return np.empty(shape, dtype)
    array = writable_array(out)
    if array.shape != shape or array.dtype != dtype:
        raise Error(f"out has shape {array.shape} and dtype {array.dtype}, and must be an array of shape {shape} and dtype {dtype}")
    if array.size > 0 and any(stride == 0 and length > 1 for stride, length in zip(array.strides, shape)):
        raise Error("out is broadcast or expanded, so its elements share their memory")
    return array
