"""What the shape and the dtype of an array say about the frame in it."""

import sys
from collections.abc import Sequence

import numpy as np

from ._arrays import Array, as_array, flat_bytes, rows_of
from ._layout import Format, Layout, Size
from ._native import Error, Frame
from ._options import warn

# No driver aligns a frame to as much as this.
_TOO_MANY_SPARE_COLUMNS = 512
_TOO_MANY_SPARE_ROWS = 128
_MOST_CHANNELS = 4


def samples_in(data: object, what: str, format: Format) -> Array:
    """An array of bytes, or of words in the format's byte order."""
    array = as_array(data, what)
    dtype = array.dtype
    if dtype.itemsize == 1 and dtype.kind in "uS":
        return array
    has_words = format.native.has_words
    if not (has_words and dtype.kind == "u" and dtype.itemsize == 2):
        raise Error(f"{what} has dtype {dtype}, and {format.name} needs uint8{' or uint16' if has_words else ''}")
    is_big_endian = dtype.byteorder == ">" or (dtype.byteorder == "=" and sys.byteorder == "big")
    if is_big_endian and not format.native.is_big_endian:
        return array.astype("<u2")
    if format.native.is_big_endian and not is_big_endian:
        warn(f"{what} has little-endian words, whose bytes are read as the big-endian ones of {format.name}; "
             "give .view('>u2') if that is meant, and .astype('>u2') if their values are the samples")
    return array


def _refuse_bytes_as_words(array: Array, what: str, layout: Layout) -> None:
    """Without a size, 8-bit samples would pass for a deep picture of half the width."""
    format = layout.format
    if layout.size is not None or array.itemsize != 1 or not format.native.has_word_samples:
        return
    has_axis_for_pixel = array.ndim == 3 and array.shape[2] * format.group_pixels == format.group_bytes
    if not has_axis_for_pixel:
        raise Error(f"{what} has dtype {array.dtype}, and each sample of {format.name} is a uint16; "
                    "if the array holds their bytes, give size too, or view it as uint16")


def _warn_of_a_corner(held: Size, wanted: Size) -> None:
    if held[0] - wanted[0] >= _TOO_MANY_SPARE_COLUMNS or held[1] - wanted[1] >= _TOO_MANY_SPARE_ROWS:
        warn(f"data holds a picture of {held}, of which size={wanted} takes only the top-left corner; to resize it, give scale")


def frame_in_planes(planes: Sequence[object], layout: Layout) -> Frame:
    format = layout.format
    arrays = [samples_in(plane, f"plane {index}", format) for index, plane in enumerate(planes)]
    if len(arrays) != format.planes:
        raise Error(f"{len(arrays)} planes were given, and {format.name} has {format.planes}")
    if any(array.ndim < 2 for array in arrays):
        return layout.frame_in([flat_bytes(array) for array in arrays])

    _refuse_bytes_as_words(arrays[0], "plane 0", layout)
    views = [rows_of(array) for array in arrays]
    luma = views[0]
    held = (format.width_of(luma.row_bytes), luma.rows)
    layout = Layout(format, layout.size or held, [view.stride for view in views], layout.stored_height)
    shapes = layout.plane_shapes()
    spare_luma_rows = luma.rows - shapes[0][0]
    has_tight_luma = luma.row_bytes == shapes[0][1]
    for index, (view, (rows, row_bytes)) in enumerate(zip(views, shapes)):
        # Chroma may have the padding that luma has. With more than that, it belongs to another format.
        is_too_large = view.rows - rows > spare_luma_rows or (has_tight_luma and view.row_bytes >= 2 * row_bytes)
        if view.rows < rows or view.row_bytes < row_bytes or is_too_large:
            raise Error(f"plane {index} has {view.rows} rows of {view.row_bytes} bytes, and {layout} has {rows} of {row_bytes}")
    _warn_of_a_corner(held, layout.known_size())
    return layout.frame_in([view.data for view in views])


def _holds_no_frame(array: Array, layout: Layout) -> Error:
    message = f"an array of shape {array.shape} and dtype {array.dtype} holds no {'whole ' if layout.size is None else ''}{layout} frame"
    if layout.size is not None:
        message += "; size is (width, height), and describes the data and not the result"
    return Error(message)


def _axes_of_planes(array: Array, layout: Layout) -> list[int]:
    """Planes of one size may be the first axis, as PyAV has them, or the last, as an image's channels are."""
    if array.ndim != 3 or not layout.format.native.has_equal_planes:
        return []
    return [axis for axis in (0, 2) if array.shape[axis] == layout.format.planes]


def _has_rows_of_pixels(array: Array, layout: Layout) -> bool:
    """Whether the first axis is the rows. A third may hold one pixel, or one group of them."""
    if array.ndim != 3 or array.size == 0:
        return array.ndim == 2
    if layout.size is not None and array[0].nbytes == layout.plane_shapes()[0][1]:
        return True
    format = layout.format
    last_axis_bytes = array.shape[2] * array.itemsize
    return array.shape[2] == 1 or format.group_bytes in (last_axis_bytes, last_axis_bytes * format.group_pixels)


def _frame_in_rows(array: Array, layout: Layout) -> Frame:
    """For the array that OpenCV and Picamera2 use, whose rows are as long as luma's and hold all the planes."""
    format = layout.format
    _refuse_bytes_as_words(array, "data", layout)
    # Planar chroma has several rows in each of the array's, so a gap between those would cut through them.
    view = rows_of(np.ascontiguousarray(array) if format.planes > 2 else array)
    room = format.width_of(view.row_bytes)
    width = room if layout.size is None else layout.size[0]
    if not 0 < width <= room:
        raise _holds_no_frame(array, layout)
    stored = format.height_of(view.rows, width, view.row_bytes)
    if stored is None:
        # The rows of a tiled format need not be rows of the picture.
        if layout.size is None or array.nbytes != layout.stored_bytes():
            raise _holds_no_frame(array, layout)
        return layout.frame_in([flat_bytes(array)])
    size = layout.size or (width, stored)
    if stored < size[1]:
        raise _holds_no_frame(array, layout)
    if not layout.stored_height:
        _warn_of_a_corner((room, stored), size)
    return Layout(format, size, [view.stride], layout.stored_height or stored).frame_in([view.data])


def frame_in_array(array: Array, layout: Layout) -> Frame:
    """For an array that is neither plain bytes nor a stack."""
    axes = _axes_of_planes(array, layout)
    if len(axes) > 1:
        axes = [axis for axis in axes if np.moveaxis(array, axis, 0).shape[:0:-1] == layout.size]
    if len(axes) == 1:
        return frame_in_planes(list(np.moveaxis(array, axes[0], 0)), layout)
    if not _has_rows_of_pixels(array, layout):
        raise _holds_no_frame(array, layout)
    return _frame_in_rows(array, layout)


def is_plain_bytes(array: Array, layout: Layout) -> bool:
    """Whether the keywords alone say where the samples lie."""
    if array.ndim < 2 or layout.strides:
        return True
    if layout.size is None:
        return False
    if array.size in array.shape:
        return True  # It is one row or one column, as OpenCV gives a camera's raw buffer.
    if array.ndim != 3 or layout.format.native.has_equal_planes or array.nbytes != layout.stored_bytes():
        return False
    # Some cut a planar frame into slices, such as 6 x height / 2 x width / 2.
    return any(array.shape[2] * array.itemsize == row_bytes for _, row_bytes in layout.plane_shapes())


def as_stack(array: Array, layout: Layout) -> Array | None:
    """The array with its frames along the first axis, if it is a stack of them."""
    if array.ndim < 2 or array.size == 0:
        return None
    if layout.size is not None:
        frame_bytes = layout.stored_bytes()
        if array[0].nbytes == frame_bytes:
            return array
        count, left_over = divmod(array.nbytes, frame_bytes)
        has_tight_rows = array[0].nbytes == layout.plane_shapes()[0][1]
        if count > 1 and left_over == 0 and has_tight_rows and len(array) % count == 0:
            return array.reshape(count, -1, *array.shape[1:])  # The frames lie one below another.
    if array.ndim == 2 or layout.strides or _axes_of_planes(array, layout) or _has_rows_of_pixels(array, layout):
        return None
    is_image = array.ndim == 3 and array.shape[2] <= _MOST_CHANNELS
    if is_image or is_plain_bytes(array, layout):
        return None
    return array
