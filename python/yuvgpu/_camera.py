"""Frames from a V4L2 camera."""

import collections
import os
import threading
import time

from . import _native
from ._arrays import Array
from ._converter import Converter, split_off_device
from ._options import COLOUR, FIELDS, PICTURE, Error, count_of, flags_of, keyword_errors

_PATIENCE_SECONDS = 20
_WAIT_MILLISECONDS = 200  # Between two waits, Python can handle Ctrl-C.


class Camera:
    """Iterating over it gives each frame as an RGB array, converted by the camera's own description.

    The options are those of `yuvgpu capture`: `format`, `size` and `fps` choose the mode, `skip` discards the first
    frames, and `frames` ends the iteration. The rest are as for `convert`.
    """

    def __init__(self, path: str | os.PathLike[str] = "/dev/video0", **options: object) -> None:
        if not hasattr(_native, "Camera"):
            raise Error("V4L2 was left out of this build")
        choice = split_off_device(options)
        self._flags = flags_of(options, PICTURE | COLOUR | FIELDS | {"format", "size", "fps", "skip", "frames"})
        self._frames_left = count_of(self._flags, "--frames", 1)
        self._waiting: collections.deque[Array] = collections.deque()
        self._process = os.getpid()
        self._lock = threading.Lock()
        with keyword_errors():
            self._camera: _native.Camera | None = _native.Camera(os.fspath(path), self._flags)
        self.mode: str = self._camera.mode()
        self._converter = Converter(**choice)

    def __iter__(self) -> "Camera":
        return self

    def __next__(self) -> Array:
        if self._process != os.getpid():
            raise Error("this camera was opened before the process was forked, and cannot be used here")
        with self._lock, keyword_errors():
            if not self._waiting:
                self._waiting.extend(self._converter._run([self._next_frame()], "--field-rate" in self._flags, True, None))
            return self._waiting.popleft()

    def _next_frame(self) -> _native.Job:
        if self._camera is None or self._frames_left == 0:
            raise StopIteration
        deadline = time.monotonic() + _PATIENCE_SECONDS + (count_of(self._flags, "--skip") or 0)
        while (job := self._camera.next(self._flags, _WAIT_MILLISECONDS)) is None:
            if time.monotonic() > deadline:
                raise Error(f"the camera has sent no whole frame for {_PATIENCE_SECONDS} seconds")
        if self._frames_left is not None:
            self._frames_left -= 1
        return job

    def close(self) -> None:
        """Stops the camera, and ends the iteration."""
        self._camera = None
        self._converter.close()

    def __enter__(self) -> "Camera":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
