"""Frames from a V4L2 camera."""

import collections
import os
import threading
import time
from collections.abc import Generator

from . import _native
from ._arrays import Array
from ._converter import Converter, split_off_device
from ._keywords import CameraCall
from ._layout import selection_of
from ._native import Error, Frame
from ._options import KEYWORDS, keywords_for
from ._typing import Unpack

_PATIENCE_SECONDS = 20
_WAIT_MILLISECONDS = 200  # Between two waits, Python can handle Ctrl-C.
_MOST_BUFFERS = 32  # That a driver gives.
_ONLY_FOR_ARRAYS = KEYWORDS["Camera"] - KEYWORDS["read_frames"] - {"fps", "skip"}


class Camera:
    """Iterating over it gives each frame as an RGB array, converted by the camera's own description.

    The options are those of `yuvgpu capture`: `format`, `size` and `fps` choose the mode, `skip` discards the first
    frames, and `frames` ends the iteration. The rest are as for `convert`.
    """

    def __init__(self, path: str | os.PathLike[str] = "/dev/video0", **options: Unpack[CameraCall]) -> None:
        if not hasattr(_native, "Camera"):
            raise Error("V4L2 was left out of this build")
        device, rest = split_off_device(options)
        self._keywords = keywords_for("Camera", rest)
        self._most_frames = selection_of(self._keywords).frames
        self._frames_taken = 0
        self._waiting: collections.deque[Array] = collections.deque()
        self._process = os.getpid()
        self._lock = threading.Lock()
        self._camera: _native.Camera | None = _native.Camera(os.fspath(path), self._keywords)
        self.mode: str = self._camera.mode()
        self._converter = Converter(**device)

    def __iter__(self) -> "Camera":
        return self

    def __next__(self) -> Array:
        with self._turn():
            if not self._waiting:
                frame = self._next_frame(copies=False)
                if frame is None:
                    raise StopIteration
                job = _native.Conversion(frame, self._keywords)
                self._waiting.extend(self._converter._convert([job], self._keywords.is_at_field_rate(), True, None))
            return self._waiting.popleft()

    def frames(self, *, fresh: bool = False) -> Generator[Frame, None, None]:
        """Yields the YUV frames, for `tensor`, `render` and `convert`. Each is a copy, so it can be kept.

        Frames wait in the driver while your loop is busy, and the oldest comes first. `fresh` discards those that waited.
        """
        if misplaced := sorted(keyword for keyword in _ONLY_FOR_ARRAYS if keyword in self._keywords):
            raise Error(f"frames() converts nothing, so give these to the function that takes its frames, and not to the camera: {', '.join(misplaced)}")
        while True:
            with self._turn():
                if fresh:
                    self._discard_waiting_frames()
                number = self._frames_taken
                frame = self._next_frame(copies=True)
            if frame is None:
                return
            yield _native.overridden(frame, self._keywords, number)

    def _turn(self) -> "threading.Lock":
        if self._process != os.getpid():
            raise Error("this camera was opened before the process was forked, and cannot be used here")
        return self._lock

    def _discard_waiting_frames(self) -> None:
        for _ in range(_MOST_BUFFERS):
            if self._camera is None or self._camera.next(0, False) is None:
                return

    def _next_frame(self, copies: bool) -> Frame | None:
        camera = self._camera
        if camera is None or self._frames_taken == self._most_frames:
            return None
        deadline = time.monotonic() + _PATIENCE_SECONDS + self._keywords.skip()
        while (frame := camera.next(_WAIT_MILLISECONDS, copies)) is None:
            if time.monotonic() > deadline:
                raise Error(f"the camera has sent no whole frame for {_PATIENCE_SECONDS} seconds")
        self._frames_taken += 1
        return frame

    def close(self) -> None:
        """Stops the camera, and ends the iteration."""
        self._camera = None
        self._converter.close()

    def __enter__(self) -> "Camera":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
