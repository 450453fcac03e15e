"""A device that is kept between calls, and the ones that the module's functions share."""

import os
import threading
from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np

from . import _native
from ._arrays import RGB_FORMATS, Array, Bytes, checked_out, flat_bytes, rgb_rows, writable_rows
from ._frames import jobs_for
from ._options import COLOUR, DESCRIPTION, DEVICE, DISPLAY, ENCODING, FIELDS, LAYOUT, PICTURE, SELECTION, Error, count_of, flags_of, keyword_errors, refuse_keywords_of
from ._pyav import is_pyav

_CONVERT_KEYWORDS = LAYOUT | SELECTION | PICTURE | COLOUR | FIELDS | {"frames"}
_RENDER_KEYWORDS = LAYOUT | DESCRIPTION | DISPLAY | {"to"}


class Device(TypedDict):
    """A GPU, an instruction set of the CPU, or the reference. `problem` says why it cannot be used, and is empty if it can."""

    backend: str
    index: int
    name: str
    driver: str
    software: bool
    problem: str


_driver_process: int | None = None
# Once "auto" has found no GPU, nothing need look again. A forked child could not.
_has_no_gpu = False


def claim_drivers() -> None:
    """A driver's threads are not copied into a forked child, which would wait for them for ever."""
    global _driver_process
    if _driver_process not in (None, os.getpid()):
        raise Error("a GPU driver was loaded before this process was forked, and cannot be used here; "
                    "use multiprocessing's 'spawn' method, fork before the first conversion, or give backend='simd'")
    _driver_process = os.getpid()


class Converter:
    """Keeps a device, its compiled shaders and the adaptive deinterlacer's history between calls.

    `backend` is "auto", "vulkan", "gl", "gles", "simd" or "cpu". `device` is an index or a part of a name, as `devices()` lists
    them. `stage` is "auto", "compute" or "fragment". `threads` is how many the simd backend uses, or "all" for one on each core.
    Threads may share a converter, and then take turns.
    """

    def __init__(self, backend: str = "auto", device: int | str | None = None, stage: str = "auto", threads: int | str = 1) -> None:
        global _has_no_gpu
        is_automatic = (backend, device, stage) == ("auto", None, "auto")
        if is_automatic and _has_no_gpu:
            backend = "simd"
        if backend not in ("simd", "cpu"):
            claim_drivers()
        self._process = os.getpid()
        self._lock = threading.RLock()
        with keyword_errors():
            self._device: _native.Device | None = _native.Device(flags_of({"backend": backend, "device": device, "stage": stage, "threads": threads}, DEVICE))
        self.device: Device = self._device.info()
        if is_automatic:
            _has_no_gpu = self.device["backend"] == "simd"

    def _turn(self) -> "threading.RLock":
        if self._process != os.getpid():
            raise Error("this converter was opened before the process was forked, and cannot be used here")
        return self._lock

    def _open_device(self) -> _native.Device:
        if self._device is None:
            raise Error("the converter is closed")
        return self._device

    def convert(self, data: object, *, out: Array | None = None, **options: object) -> Array:
        """As `yuvgpu.convert`. Consecutive calls are consecutive frames to the adaptive deinterlacer, unless `start` seeks."""
        refuse_keywords_of("render", _RENDER_KEYWORDS - _CONVERT_KEYWORDS, options)
        flags = flags_of(options, _CONVERT_KEYWORDS)
        with keyword_errors(), self._turn():
            jobs = jobs_for(data, flags)
            start = count_of(flags, "--start")
            if start is not None:
                self.forget_history()
            if start and jobs[0].needs_history():
                # The frame before is converted only for the deinterlacer to remember.
                frame_before = jobs_for(data, {**flags, "--start": str(start - 1), "--frames": "1"})
                self._run(frame_before, field_rate=False, stacks=False, out=None)
            return self._run(jobs, "--field-rate" in flags, "--frames" in flags, out)

    def _run(self, jobs: Sequence[_native.Job], field_rate: bool, stacks: bool, out: Array | None) -> Array:
        fields = (False, True) if field_rate and jobs[0].has_two_fields() else (False,)
        width, height = jobs[0].size()
        channels, dtype = RGB_FORMATS[jobs[0].format()]
        stacks = stacks or field_rate
        result = checked_out(out, (len(jobs) * len(fields),) * stacks + (height, width, channels), dtype)
        with self._turn():
            for picture, (job, second_field) in zip(result if stacks else [result], ((job, field) for job in jobs for field in fields)):
                with writable_rows(picture) as rows:
                    self._open_device().convert(job, second_field, rows.data, rows.stride)
        return result

    def render(self, frame: object, *, out: Array | None = None, **options: object) -> Array:
        """As `yuvgpu.render`. Consecutive calls are consecutive frames to the adaptive deinterlacer, unless the frame is the same."""
        refuse_keywords_of("convert", _CONVERT_KEYWORDS - _RENDER_KEYWORDS, options)
        display = flags_of({keyword: value for keyword, value in options.items() if keyword in DISPLAY}, DISPLAY)
        all_flags = flags_of(options, _RENDER_KEYWORDS)
        frame_flags = {flag: value for flag, value in all_flags.items() if flag not in display}
        if is_pyav(frame) and "--size" in frame_flags:
            raise Error("size is the frame's own, which a PyAV frame states; for the size of the result, give scale")
        with keyword_errors(), self._turn():
            job = jobs_for(frame, frame_flags)[0]
            width, height = job.rendered_size(display)
            channels, dtype = RGB_FORMATS[job.format()]
            result = checked_out(out, (height, width, channels), dtype)
            with writable_rows(result) as rows:
                self._open_device().render(job, display, rows.data, rows.stride)
        return result

    def to_yuv(self, rgb: object, *, out: Array | None = None, **options: object) -> Bytes:
        """As `yuvgpu.to_yuv`."""
        flags = flags_of(options, LAYOUT | ENCODING | {"from", "from_", "quiet"})
        rows, rgb_format, size = rgb_rows(rgb, flags.get("--from", flags.get("--from-")))
        flags.setdefault("--size", f"{size[0]}x{size[1]}")
        with keyword_errors():
            length = _native.frame_bytes(flags)[1]
            result: Any = np.zeros(length, np.uint8) if out is None else out
            if not (isinstance(result, np.ndarray) and result.dtype.kind == "u" and result.nbytes == length and result.flags.c_contiguous and result.flags.writeable):
                raise Error(f"out must be a writable, contiguous array of unsigned integers with {length} bytes")
            with self._turn():
                self._open_device().to_yuv(rows.data, rgb_format, size, rows.stride, flags, flat_bytes(result))
        return result

    def forget_history(self) -> None:
        """Tells the adaptive deinterlacer that the next frame does not follow the last, as after a seek."""
        with self._turn():
            self._open_device().forget_history()

    def close(self) -> None:
        """Releases the device now, instead of when the converter is collected."""
        if self._process == os.getpid():
            with self._lock:
                self._device = None

    def __enter__(self) -> "Converter":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


_shared: dict[tuple[str, ...], Converter] = {}
_sharing = threading.Lock()


def split_off_device(options: dict[str, object]) -> dict[str, Any]:
    """Takes the options that choose a device out of `options`."""
    chosen = {keyword: options.pop(keyword, None) for keyword in sorted(DEVICE)}
    return {keyword: value for keyword, value in chosen.items() if value is not None}


def shared_converter(options: dict[str, object]) -> Converter:
    """The converter for the device that `options` ask for, which it takes out of them."""
    choice = split_off_device(options)
    key = tuple(f"{keyword}={value}" for keyword, value in choice.items() if value != "auto")
    with _sharing:
        if key not in _shared:
            _shared[key] = Converter(**choice)
        return _shared[key]


def close_shared() -> None:
    with _sharing:
        while _shared:
            _shared.popitem()[1].close()


def _start_afresh() -> None:
    global _sharing
    _sharing = threading.Lock()
    _shared.clear()


os.register_at_fork(after_in_child=_start_afresh)
