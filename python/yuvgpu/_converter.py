"""A device that is kept between calls, and the ones that the module's functions share."""

import itertools
import os
import threading
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from . import _native
from ._arrays import RGB_FORMATS, Array, Bytes, checked_out, flat_bytes, rgb_rows, writable_array, writable_rows
from ._frames import Clip
from ._keywords import BackendName, ConvertKeywords, RenderKeywords, StageName, TensorKeywords, ToYuvKeywords
from ._layout import layout_of, selection_of
from ._native import Error
from ._options import KEYWORDS, keywords_for, warn
from ._tensor import Where, corners_of, shape_of, where_of
from ._typing import Out, Unpack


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

    def __init__(self, backend: BackendName = "auto", device: int | str | None = None, stage: StageName = "auto", threads: int | str = 1) -> None:
        global _has_no_gpu
        is_automatic = (backend, device, stage) == ("auto", None, "auto")
        if is_automatic and _has_no_gpu:
            backend = "simd"
        if backend not in ("simd", "cpu"):
            claim_drivers()
        self._process = os.getpid()
        self._lock = threading.RLock()
        choice = keywords_for("Converter", {"backend": backend, "device": device, "stage": stage, "threads": threads})
        self._device: _native.Device | None = _native.Device(choice)
        self.device: Device = self._device.info()
        if backend == "auto" and self.device["backend"] == "cpu":
            warn("this is the CPU reference, which is some 200 times as slow as backend='simd'; give backend='cpu' if that is meant")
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

    def convert(self, data: object, *, out: Out = None, **options: Unpack[ConvertKeywords]) -> Array:
        """As `yuvgpu.convert`. Consecutive calls are consecutive frames to the adaptive deinterlacer, unless `start` seeks."""
        keywords = keywords_for("convert", options)
        selection = selection_of(keywords)
        clip = Clip(data, keywords)
        jobs = [_native.Conversion(frame, keywords) for frame in clip.selected(selection)]
        with self._turn():
            if selection.start is not None:
                self.forget_history()
            if selection.start and jobs[0].needs_history:
                # The frame before is converted only for the deinterlacer to remember.
                frame_before = clip.selected(selection._replace(start=selection.start - 1, frames=1))[0]
                self._convert([_native.Conversion(frame_before, keywords)], field_rate=False, stacks=False, out=None)
            return self._convert(jobs, keywords.is_at_field_rate(), selection.frames is not None, out)

    def _convert(self, jobs: Sequence[_native.Conversion], field_rate: bool, stacks: bool, out: Out) -> Array:
        fields = (False, True) if field_rate and jobs[0].has_two_fields else (False,)
        width, height = jobs[0].size
        channels, dtype = RGB_FORMATS[jobs[0].format]
        stacks = stacks or field_rate
        first_axis = (len(jobs) * len(fields),) if stacks else ()
        result = checked_out(out, (*first_axis, height, width, *channels), dtype)
        with self._turn():
            for picture, (job, second_field) in zip(result if stacks else [result], itertools.product(jobs, fields)):
                with writable_rows(picture) as rows:
                    self._open_device().convert(job, second_field, rows.data, rows.stride)
        return result

    def render(self, frame: object, *, out: Out = None, **options: Unpack[RenderKeywords]) -> Array:
        """As `yuvgpu.render`. Consecutive calls are consecutive frames to the adaptive deinterlacer, unless the frame is the same."""
        keywords = keywords_for("render", options)
        only_frame = Clip(frame, keywords).selected(selection_of(keywords))[0]
        return self._render(_native.Rendering(only_frame, keywords), out, stands_alone=False)

    def _render(self, job: _native.Rendering, out: Out, stands_alone: bool) -> Array:
        width, height = job.size
        channels, dtype = RGB_FORMATS[job.format]
        result = checked_out(out, (height, width, *channels), dtype)
        with self._turn(), writable_rows(result) as rows:
            if stands_alone:
                self.forget_history()
            self._open_device().render(job, rows.data, rows.stride)
        return result

    def tensor(self, frame: object, *, boxes: object = None, out: Out = None, **options: Unpack[TensorKeywords]) -> tuple[Array, Where]:
        """As `yuvgpu.tensor`. Consecutive calls are consecutive frames to the adaptive deinterlacer, unless `start` seeks."""
        keywords = keywords_for("tensor", options)
        corners = None if boxes is None else corners_of(boxes)
        clip = Clip(frame, keywords)
        selection = clip.whole_stack_or(selection_of(keywords))
        jobs = [_native.TensorJob(selected, keywords, corners) for selected in clip.selected(selection)]
        if doubt := jobs[0].doubt(keywords):
            warn(doubt)
        result = checked_out(out, shape_of(jobs), np.dtype(jobs[0].dtype))
        memory = flat_bytes(result)
        length = jobs[0].bytes
        with self._turn():
            device = self._open_device()
            if selection.start is not None:
                device.forget_history()
            if selection.start and jobs[0].needs_history:
                # The frame before is converted only for the deinterlacer to remember.
                frame_before = clip.selected(selection._replace(start=selection.start - 1, frames=1))[0]
                device.tensor(_native.TensorJob(frame_before, keywords, corners), np.empty(length, np.uint8))
            for index, job in enumerate(jobs):
                device.tensor(job, memory[index * length : (index + 1) * length])
        if not result.flags.c_contiguous:
            result[...] = memory.view(result.dtype).reshape(result.shape)
        return result, where_of(jobs)

    def to_yuv(self, rgb: object, *, out: Out = None, **options: Unpack[ToYuvKeywords]) -> Bytes:
        """As `yuvgpu.to_yuv`."""
        keywords = keywords_for("to_yuv", options)
        rows, rgb_format, size = rgb_rows(rgb, keywords.rgb_format())
        if "format" not in keywords:
            raise Error("format is needed, such as format='NV12'")
        layout = layout_of(keywords)
        length = layout._replace(size=layout.size or size).stored_bytes()
        result = np.zeros(length, np.uint8) if out is None else writable_array(out)
        if result.dtype.kind != "u" or result.nbytes != length or not result.flags.c_contiguous:
            raise Error(f"out must be a writable, contiguous array of unsigned integers with {length} bytes")
        with self._turn():
            self._open_device().to_yuv(rows.data, rgb_format, size, rows.stride, keywords, flat_bytes(result))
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


def split_off_device(options: Mapping[str, object]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options that choose a device, and the rest."""
    rest = dict(options)
    chosen = {keyword: rest.pop(keyword) for keyword in sorted(KEYWORDS["Converter"].intersection(options))}
    return {keyword: value for keyword, value in chosen.items() if value is not None}, rest


def shared_converter(choice: dict[str, Any]) -> Converter:
    """The converter for the device that these options choose."""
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
