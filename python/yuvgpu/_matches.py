"""Compares someone's pictures with the reference."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from . import _native
from ._arrays import as_array, is_array, rgb_rows
from ._frames import every_frame_in
from ._keywords import AssertMatchesKeywords
from ._layout import selection_of
from ._native import Error
from ._options import keywords_for, warn
from ._typing import Unpack

# An iterator may never end, so no more than this many frames without a partner are counted.
_MOST_LEFT_OVER = 10_000


def _is_one_picture(rgb: object, rgb_format: str | None) -> bool:
    """Otherwise it is an array with a further first axis, or any other iterable of pictures."""
    if is_array(rgb) or isinstance(rgb, (memoryview, bytes, bytearray, str)):
        axes_of_a_stack = 3 if rgb_format == "grey8" else 4
        return as_array(rgb, "the RGB picture").ndim != axes_of_a_stack
    return not isinstance(rgb, Iterable)


def _pictures_in(rgb: Any, is_one_picture: bool) -> Iterator[object]:
    if is_one_picture:
        return iter([rgb])
    return iter(as_array(rgb, "the RGB picture") if is_array(rgb) or isinstance(rgb, memoryview) else rgb)


def _count_with_rest(counted: int, rest: Iterator[object]) -> str:
    left_over = sum(1 for _ in itertools.islice(rest, _MOST_LEFT_OVER))
    total = counted + left_over
    return f"at least {total}" if left_over == _MOST_LEFT_OVER else str(total)


def _mismatch(picture: object, job: _native.Conversion, rgb_format: str | None, tolerance: float) -> str:
    rows, rgb_format, size = rgb_rows(picture, rgb_format)
    if size != job.size:
        return f"the RGB picture's size is {size}, and the frame converts to {job.size}"
    return job.mismatch(rows.data, rgb_format, size, rows.stride, tolerance)


def assert_matches(rgb: object, data: object, *, tolerance: float = 1, **options: Unpack[AssertMatchesKeywords]) -> None:
    """Raises AssertionError, with the likely cause, unless `rgb` is within `tolerance` 8-bit codes of the reference.

    `data` and the options are as for `convert`. No GPU is used. For BGRA, give `to="bgra8"`.

    For a clip, `rgb` is an array of pictures or any iterable of them, and `data` is a buffer of frames or an iterable of
    PyAV frames. Too few or too many pictures fail, unless `frames` selects ones that both have. Without `frames`, one
    picture that is not in a list or a stack stands for the first selected frame.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    keywords = keywords_for("assert_matches", options)
    if not isinstance(tolerance, (int, float)):
        raise Error(f"tolerance must be a number, not {tolerance!r}")
    selection = selection_of(keywords)
    first, most = selection.start or 0, selection.frames
    rgb_format = keywords.rgb_format()
    is_one_picture = _is_one_picture(rgb, rgb_format)
    pictures = _pictures_in(rgb, is_one_picture)
    no_more = object()
    compared = 0

    frames = itertools.islice(every_frame_in(data, keywords, selection), most)
    for frame in frames:
        job = _native.Conversion(frame, keywords)
        picture = next(pictures, no_more)
        if picture is no_more and most is None and is_one_picture:
            if selection.start is None:
                warn("only frame 0 was checked, as there is one RGB picture; give frames=1 if that is meant")
            return
        if picture is no_more:
            raise AssertionError(f"too few RGB pictures: there are {compared}, for {_count_with_rest(compared + 1, frames)} of YUV")
        if problem := _mismatch(picture, job, rgb_format, float(tolerance)):
            raise AssertionError(f"in frame {first + compared}, {problem}")
        compared += 1

    if compared == 0:
        raise Error(f"data has no frame {first}")
    if compared != most and next(pictures, no_more) is not no_more:
        raise AssertionError(f"too many RGB pictures: there are {_count_with_rest(compared + 1, pictures)}, for {compared} of YUV")
