"""Compares someone's pictures with the reference."""

import itertools
import warnings
from collections.abc import Iterable, Iterator

import numpy as np

from . import _native
from ._arrays import rgb_rows
from ._frames import every_job_for
from ._options import COLOUR, LAYOUT, PICTURE, SELECTION, Error, count_of, flags_of, keyword_errors


def _pictures_in(rgb: object) -> Iterator[object]:
    """`rgb` is one picture, an array with a further first axis, or any other iterable of pictures."""
    if hasattr(rgb, "__array__") or hasattr(rgb, "__array_interface__") or isinstance(rgb, (memoryview, bytes, bytearray, str)):
        array = np.asarray(rgb)
        return iter(array) if array.ndim == 4 else iter([rgb])
    return iter(rgb) if isinstance(rgb, Iterable) else iter([rgb])


def _mismatch(picture: object, job: _native.Job, rgb_format: str | None, tolerance: float) -> str:
    rows, rgb_format, size = rgb_rows(picture, rgb_format)
    if size != job.size():
        return f"the RGB picture's size is {size}, and the frame converts to {job.size()}"
    return job.mismatch(rows.data, rgb_format, size, rows.stride, tolerance)


def assert_matches(rgb: object, data: object, *, tolerance: float = 1, **options: object) -> None:
    """Raises AssertionError, with the likely cause, unless `rgb` is within `tolerance` 8-bit codes of the reference.

    `data` and the options are as for `convert`. No GPU is used. For BGRA, give `to="bgra8"`.

    For a clip, `rgb` is an array of pictures or any iterable of them, and `data` is a buffer of frames or an iterable of
    PyAV frames. Too few or too many pictures fail, unless `frames` selects ones that both have. Without `frames`, one
    picture alone stands for the first selected frame.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    flags = flags_of(options, LAYOUT | SELECTION | PICTURE | COLOUR | {"frames"})
    if not isinstance(tolerance, (int, float)):
        raise Error(f"tolerance must be a number, not {tolerance!r}")
    first = count_of(flags, "--start") or 0
    most = count_of(flags, "--frames", 1)
    pictures = _pictures_in(rgb)
    missing = object()
    rgb_count = yuv_count = 0

    with keyword_errors():
        jobs = itertools.islice(every_job_for(data, flags), most)
        for job, picture in itertools.zip_longest(jobs, itertools.islice(pictures, most), fillvalue=missing):
            if picture is missing and rgb_count == 1 and most is None:
                if "--start" not in flags:
                    warnings.warn("only frame 0 was checked, as there is one RGB picture; give frames=1 if that is meant", stacklevel=2)
                return
            if isinstance(job, _native.Job) and picture is not missing:
                if problem := _mismatch(picture, job, flags.get("--to"), float(tolerance)):
                    raise AssertionError(f"in frame {first + yuv_count}, {problem}")
            rgb_count += picture is not missing
            yuv_count += job is not missing

    if yuv_count == 0:
        raise Error(f"data has no frame {first}")
    if rgb_count > yuv_count:
        raise AssertionError(f"too many RGB pictures: there are {rgb_count + sum(1 for _ in pictures)}, for {yuv_count} of YUV")
    if rgb_count < yuv_count:
        raise AssertionError(f"too few RGB pictures: there are {rgb_count}, for {yuv_count} of YUV")
