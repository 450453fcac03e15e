"""Finds the frames in whatever a caller passes as `data`."""

import itertools
import warnings
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from . import _native
from ._arrays import Array, Bytes, as_array, flat_bytes, rows_of
from ._options import Error, Flags, count_of
from ._pyav import is_pyav, job_for_pyav

_SELECTING = frozenset({"--offset", "--frame-header", "--frame-bytes", "--start", "--frames"})


def _format_of(flags: Flags) -> str:
    if "--format" not in flags:
        raise Error("format is needed, such as format='NV12'; yuvgpu.identify(data) can guess it")
    return flags["--format"]


def _samples(data: object, what: str, flags: Flags) -> Array:
    array = as_array(data, what)
    has_words = _native.format_facts(_format_of(flags))[3]
    if array.dtype not in (np.dtype(np.uint8), np.dtype("S1")) and not (has_words and array.dtype.kind == "u" and array.itemsize == 2):
        raise Error(f"{what} has dtype {array.dtype}, and {_format_of(flags)} needs uint8{' or uint16' if has_words else ''}")
    return array


def _width_of(row_bytes: int, flags: Flags) -> int:
    _, group_pixels, group_bytes, _ = _native.format_facts(_format_of(flags))
    return row_bytes // group_bytes * group_pixels


def _height_of(rows: int, width: int, row_bytes: int, flags: Flags) -> int | None:
    """The height of the frame whose planes fill exactly these rows."""

    def length(height: int) -> int:
        return _native.frame_bytes({"--format": flags["--format"], "--size": f"{width}x{height}", "--stride": str(row_bytes)})[1]

    whole_blocks = 12  # Rows that hold whole chroma blocks in any format.
    height = rows * row_bytes * whole_blocks // length(whole_blocks)
    return height if height > 0 and length(height) == rows * row_bytes else None


def _from_planes(planes: Sequence[object], flags: Flags) -> _native.Job:
    arrays = [_samples(plane, f"plane {index}", flags) for index, plane in enumerate(planes)]
    wanted = _native.format_facts(_format_of(flags))[0]
    if len(arrays) != wanted:
        raise Error(f"{len(arrays)} planes were given, and {_format_of(flags)} has {wanted}")
    if any(array.ndim < 2 for array in arrays):
        return _native.Job([flat_bytes(array) for array in arrays], flags, None)

    views = [rows_of(array) for array in arrays]
    flags = {"--size": f"{_width_of(views[0].row_bytes, flags)}x{views[0].rows}", **flags}
    shapes = _native.plane_shapes(flags)
    for index, (view, (rows, row_bytes)) in enumerate(zip(views, shapes)):
        # Chroma may have the padding that luma has. With more than that, it belongs to another format.
        is_too_large = view.rows - rows > views[0].rows - shapes[0][0] or (view.row_bytes >= 2 * row_bytes and views[0].row_bytes == shapes[0][1] and index > 0)
        if view.rows < rows or view.row_bytes < row_bytes or is_too_large:
            raise Error(f"plane {index} has {view.rows} rows of {view.row_bytes} bytes, and {flags['--size']} {_format_of(flags)} has {rows} of {row_bytes}")
    return _native.Job([view.data for view in views], {**flags, "--stride": ",".join(str(view.stride) for view in views)}, None)


def _from_stacked_planes(array: Array, flags: Flags) -> tuple[Bytes, Flags]:
    """For the array that OpenCV and Picamera2 use, whose rows are as long as luma's and hold all the planes."""
    # Planar chroma has several rows in each of the array's, so a gap between those would cut through them.
    view = rows_of(np.ascontiguousarray(array) if _native.format_facts(_format_of(flags))[0] > 2 else array)
    room = _width_of(view.row_bytes, flags)
    width, height = _native.parse_size(flags["--size"]) if "--size" in flags else (room, None)
    stored = _height_of(view.rows, width, view.row_bytes, flags) if 0 < width <= room else None
    if stored is None or stored < (height or 0):
        if height is None or array.nbytes % _native.frame_bytes(flags)[1] != 0:
            raise Error(f"an array of shape {array.shape} holds no {flags.get('--size', 'whole')} {_format_of(flags)} frame")
        return flat_bytes(array), flags
    padding = {"--stride": str(view.stride), "--stored-height": str(stored)}
    return view.data, {"--size": f"{width}x{stored}", **padding, **flags}


def _is_stack_of_frames(array: Array, flags: Flags) -> bool:
    return len(array) > 1 and array.ndim > 2 and "--size" in flags and array[0].nbytes == _native.frame_bytes(flags)[1]


def _from_buffer(data: object, flags: Flags, least_frames: int) -> Iterator[_native.Job]:
    """Every frame from `start` on."""
    array = _samples(data, "data", flags)
    is_picture = array.ndim >= 2 and not flags.keys() & {"--stride", *_SELECTING} and not _is_stack_of_frames(array, flags)
    buffer, flags = _from_stacked_planes(array, flags) if is_picture else (flat_bytes(array), flags)

    required, stored = _native.frame_bytes(flags)
    offset, header, start = (count_of(flags, flag) or 0 for flag in ("--offset", "--frame-header", "--start"))
    spacing = count_of(flags, "--frame-bytes", header + stored) or header + stored
    first = offset + start * spacing + header
    end = first + (least_frames - 1) * spacing + required
    if len(buffer) < end:
        raise Error(f"data is too short: it has {len(buffer)} bytes, and {end} are needed for {flags['--size']} {_format_of(flags)}")
    page = 4096
    left_over = (len(buffer) - offset) % spacing
    ends_inside_frame = 0 < left_over < header + required
    if ends_inside_frame and left_over >= page:
        warnings.warn(f"data has {left_over} bytes after its last whole frame; are format, size and stride right?", stacklevel=5)
    places = range(first, len(buffer) - required + 1, spacing)

    def jobs() -> Iterator[_native.Job]:
        yield from (_native.Job([buffer[at:]], flags, None) for at in places)
        # One frame alone may be in a buffer that is padded to whole pages.
        if len(places) > 1 and ends_inside_frame:
            raise Error(f"frame {start + len(places)} of data is cut short: {left_over} of {header + required} bytes")

    return jobs()


def _jobs_from_start(data: object, flags: Flags, least_frames: int) -> Iterator[_native.Job]:
    if isinstance(data, (list, tuple)) and len(data) == 1:
        data = data[0]
    if not is_pyav(data) and not isinstance(data, (list, tuple)):
        return _from_buffer(data, flags, least_frames)
    if flags.keys() & _SELECTING:
        raise Error("offset, frame_header, frame_bytes, start and frames are for frames in one buffer")
    return iter([_from_planes(data, flags) if isinstance(data, (list, tuple)) else job_for_pyav(data, flags)])


def jobs_for(data: object, flags: Flags) -> list[_native.Job]:
    """One job for each frame that is selected."""
    frames = count_of(flags, "--frames", 1) or 1
    return list(itertools.islice(_jobs_from_start(data, flags, frames), frames))


def every_job_for(data: object, flags: Flags) -> Iterator[_native.Job]:
    """One job for each frame from `start` on, whatever `frames` says. `data` may also be an iterable of PyAV frames."""
    flags = {flag: value for flag, value in flags.items() if flag != "--frames"}
    is_list_of_pyav = isinstance(data, (list, tuple)) and len(data) > 0 and is_pyav(data[0])
    if isinstance(data, Iterable) and (isinstance(data, Iterator) or is_list_of_pyav):
        start = count_of(flags, "--start") or 0
        flags.pop("--start", None)
        return (jobs_for(frame, flags)[0] for frame in itertools.islice(data, start, None))
    return _jobs_from_start(data, flags, 1)
