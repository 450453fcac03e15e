"""Compares someone's pictures with the reference."""

import itertools
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from . import _native
from ._arrays import rgb_rows
from ._frames import every_job_for
from ._options import COLOUR, LAYOUT, PICTURE, SELECTION, Error, count_of, flags_of, keyword_errors


# An iterator may never end, so no more than this many frames without a partner are counted.
_MOST_LEFT_OVER = 10_000


def _is_one_picture(rgb: object) -> bool:
    """Otherwise it is an array with a further first axis, or any other iterable of pictures."""
    if hasattr(rgb, "__array__") or hasattr(rgb, "__array_interface__") or isinstance(rgb, (memoryview, bytes, bytearray, str)):
        return np.asarray(rgb).ndim != 4
    return not isinstance(rgb, Iterable)


def _pictures_in(rgb: Any) -> Iterator[object]:
    if _is_one_picture(rgb):
        return iter([rgb])
    return iter(np.asarray(rgb) if isinstance(rgb, memoryview) or not isinstance(rgb, Iterable) else rgb)


def _count_with_rest(counted: int, rest: Iterator[object]) -> str:
    left_over = sum(1 for _ in itertools.islice(rest, _MOST_LEFT_OVER))
    total = counted + left_over
    return f"at least {total}" if left_over == _MOST_LEFT_OVER else str(total)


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
    picture that is not in a list or a stack stands for the first selected frame.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    flags = flags_of(options, LAYOUT | SELECTION | PICTURE | COLOUR | {"frames"})
    if not isinstance(tolerance, (int, float)):
        raise Error(f"tolerance must be a number, not {tolerance!r}")
    first = count_of(flags, "--start") or 0
    most = count_of(flags, "--frames", 1)
    pictures = _pictures_in(rgb)
    no_more = object()
    compared = 0

    with keyword_errors():
        jobs = itertools.islice(every_job_for(data, flags), most)
        for job in jobs:
            picture = next(pictures, no_more)
            if picture is no_more and most is None and _is_one_picture(rgb):
                if "--start" not in flags:
                    warnings.warn("only frame 0 was checked, as there is one RGB picture; give frames=1 if that is meant", stacklevel=2)
                return
            if picture is no_more:
                raise AssertionError(f"too few RGB pictures: there are {compared}, for {_count_with_rest(compared + 1, jobs)} of YUV")
            if problem := _mismatch(picture, job, flags.get("--to"), float(tolerance)):
                raise AssertionError(f"in frame {first + compared}, {problem}")
            compared += 1

    if compared == 0:
        raise Error(f"data has no frame {first}")
    if compared != most and next(pictures, no_more) is not no_more:
        raise AssertionError(f"too many RGB pictures: there are {_count_with_rest(compared + 1, pictures)}, for {compared} of YUV")
