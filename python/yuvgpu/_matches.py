"""Compares someone's pictures with the reference."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Bytes, as_array, is_array, rgb_rows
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


class FrameResult(NamedTuple):
    """One frame's figures. Errors are in 8-bit codes."""

    number: int
    ok: bool
    max_error: float
    psnr: float
    percent_within: float
    """Of the samples, those that are within the tolerance."""


@dataclasses.dataclass(frozen=True)
class Comparison:
    """What `compare` has found. It is true if it is `ok`."""

    ok: bool
    max_error: float
    """In 8-bit codes, over all frames. It is infinite if nothing could be compared."""
    psnr: float
    explanation: str
    causes: list[str]
    """Short names, such as "matrix=bt601". Empty if it is `ok`."""
    variant: str = ""
    """What `allow` let differ in the worst frame, such as "filter=nearest"."""
    place: tuple[int, int, int, int] | None = None
    """With `locate`, the video's x, y, width and height."""
    frames: list[FrameResult] = dataclasses.field(default_factory=list, repr=False)
    _check: _native.ClipCheck | None = dataclasses.field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.ok

    @functools.cached_property
    def heat_map(self) -> Bytes | None:
        """The worst frame's errors as RGB: black to blue passes, and red to white does not. None if nothing could be compared."""
        if self._check is None:
            return None
        width, height = self._check.size()
        pixels = np.empty((height, width, 3), np.uint8)
        self._check.write_heat_map(pixels.reshape(-1))
        return pixels


class _ClipComparer:
    def __init__(self, keywords: _native.Keywords, tolerance: float) -> None:
        if not isinstance(tolerance, (int, float)):
            raise Error(f"tolerance must be a number, not {tolerance!r}")
        self._keywords = keywords
        self._tolerance = tolerance
        self._check = _native.ClipCheck(keywords, float(tolerance))
        self._frames: list[FrameResult] = []
        self._causes: list[str] = []  # Other than the pixels.
        self._problems: list[str] = []

    def run(self, rgb: object, data: object, stops_at_failure: bool) -> Comparison:
        self._add_all(rgb, data, stops_at_failure)
        if not self._frames:
            return Comparison(False, math.inf, -math.inf, self._problems[0], self._causes)
        found = self._check.finish()
        if found.fast_path_disagreed:
            warn("the simd backend disagreed with the reference, which took over; please report this")
        ok = found.failed_frames == 0 and not self._problems
        causes, sentences = self._causes, self._problems
        if found.failed_frames:
            causes = (found.causes or ["unknown"]) + causes
            sentences.append(f"in frame {found.worst.number}, {found.bad_pixels} pixels are more than {self._tolerance:g} codes from the reference, "
                             f"and the PSNR is {found.worst.psnr:.2f} dB; {found.worst_sample}. {found.explanation}")
        explanation = found.explanation if ok else "; ".join(sentences)
        return Comparison(ok, found.max_error, found.psnr, explanation, causes, found.worst.variant, found.place, self._frames, self._check)

    def _fail(self, cause: str, problem: str) -> None:
        self._causes.append(cause)
        self._problems.append(problem)

    def _add_all(self, rgb: object, data: object, stops_at_failure: bool) -> None:
        selection = selection_of(self._keywords)
        first, most = selection.start or 0, selection.frames
        is_one_picture = _is_one_picture(rgb, self._keywords.rgb_format())
        pictures = _pictures_in(rgb, is_one_picture)
        no_more = object()

        frames = itertools.islice(every_frame_in(data, self._keywords, selection), most)
        for compared, frame in enumerate(frames):
            if stops_at_failure and self._frames and not self._frames[-1].ok:
                return self._check.add_unpaired(frame)
            picture = next(pictures, no_more)
            if picture is no_more and most is None and is_one_picture:
                if selection.start is None:
                    warn("only frame 0 was checked, as there is one RGB picture; give frames=1 if that is meant")
                return self._check.add_unpaired(frame)
            if picture is no_more:
                self._check.add_unpaired(frame)
                return self._fail("frame-count", f"too few RGB pictures: there are {compared}, for {_count_with_rest(compared + 1, frames)} of YUV")
            self._add(first + compared, frame, picture)
            if self._problems:
                return None

        compared = len(self._frames)
        if compared == 0:
            raise Error(f"data has no frame {first}")
        if compared != most and next(pictures, no_more) is not no_more:
            self._fail("frame-count", f"too many RGB pictures: there are {_count_with_rest(compared + 1, pictures)}, for {compared} of YUV")
        return None

    def _add(self, number: int, frame: _native.Frame, picture: object) -> None:
        job = _native.Conversion(frame, self._keywords)
        rows, rgb_format, size = rgb_rows(picture, self._keywords.rgb_format())
        if rgb_format == "grey8" and self._keywords.rgb_format() is None:
            warn("the picture has no colour, so only its grey is checked; give to='grey8' if that is meant")
        if not self._check.takes_size(job, size):
            return self._fail("size", f"in frame {number}, the RGB picture's size is {size}, and the frame converts to {job.size}")
        figures, why_not = self._check.add(number, job, rows.data, rgb_format, size, rows.stride)
        if figures is None:
            return self._fail("not-found", why_not)
        return self._frames.append(FrameResult(number, figures.passes, figures.max_error, figures.psnr, figures.percent_within))


def compare(rgb: object, data: object, *, tolerance: float = 1, **options: Unpack[AssertMatchesKeywords]) -> Comparison:
    """Compares someone's RGB with the reference, and gives the figures, the likely causes and a heat map.

    `data` and the options are as for `convert`. No GPU is used. For OpenCV's order, give `to="bgr8"`. A frame passes if it is within
    `tolerance` 8-bit codes, or by `min_psnr` or `percentile` if those are given. `allow` lists any of "filter", "siting" and
    "scaler", which may differ. `locate` finds the video inside a larger picture.

    For a clip, `rgb` is an array of pictures or any iterable of them, and `data` is a buffer of frames or an iterable of
    frames. Too few or too many pictures fail, unless `frames` selects ones that both have. Without `frames`, one
    picture that is not in a list or a stack stands for the first selected frame.
    """
    return _ClipComparer(keywords_for("assert_matches", options), tolerance).run(rgb, data, stops_at_failure=False)


def assert_matches(rgb: object, data: object, *, tolerance: float = 1, **options: Unpack[AssertMatchesKeywords]) -> None:
    """As `compare`, but it raises AssertionError, with the likely cause, at the first frame that fails."""
    __tracebackhide__ = True  # pytest then shows the caller's line.
    result = _ClipComparer(keywords_for("assert_matches", options), tolerance).run(rgb, data, stops_at_failure=True)
    if not result.ok:
        raise AssertionError(result.explanation)
