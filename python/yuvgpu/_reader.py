"""Frames and pictures from files."""

import contextlib
import os
import pathlib
from collections.abc import Generator, Sequence
from typing import Any

from . import _native
from ._arrays import Array
from ._converter import Converter, shared_converter, split_off_device
from ._keywords import ReadCall, ReadFramesKeywords
from ._layout import refuse_other_size, selection_of
from ._native import Error, Frame
from ._options import KEYWORDS, keywords_for, warn
from ._pyav_reader import read_with_pyav
from ._typing import Unpack

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
# Each list ends with a selected frame. Any frames before that were passed over, and are the deinterlacer's history.
_Runs = Generator[list[Frame], None, None]

_MODULE_FOLDER = pathlib.Path(_native.__file__).parent / "lib"


def _paths_in(path: Path | Sequence[Path]) -> list[bytes]:
    names: Sequence[Any] = path if isinstance(path, (list, tuple)) else [path]
    try:
        paths = [os.fsencode(name) for name in names]
    except TypeError:
        raise Error(f"path is a {type(path).__name__}, and must be the name of a file, or a list with one for each plane") from None
    if any(b"\0" in name for name in paths):
        raise Error("path has a null byte in it; for a frame in memory, use render() or convert()")
    return paths


def _pass_on(messages: _native.Messages) -> None:
    for message in messages.take():
        warn(message)


def _read_with_our_readers(reader: _native.Reader, messages: _native.Messages, process: int) -> _Runs:
    while True:
        if process != os.getpid():
            raise Error("this file was opened before the process was forked, and cannot be read here")
        try:
            run = reader.next()
        finally:
            _pass_on(messages)
        if not run:
            return
        yield run


def _described(runs: _Runs, keywords: _native.Keywords) -> _Runs:
    size = keywords.layout()[1]
    with contextlib.closing(runs):
        for run in runs:
            refuse_other_size(size, run[-1].size, "the file")
            yield [_native.overridden(frame, keywords, frame.number) for frame in run]


def _open(path: Path | Sequence[Path], keywords: _native.Keywords) -> _Runs:
    """The file is opened at once, and not when the first frame is asked for."""
    paths = _paths_in(path)
    messages = _native.Messages()
    try:
        reader = _native.Reader(paths, keywords, os.fsencode(_MODULE_FOLDER), messages)
    except _native.MissingDecoder as missing:
        return _described(read_with_pyav(paths[0], keywords, selection_of(keywords), str(missing)), keywords)
    finally:
        _pass_on(messages)
    return _described(_read_with_our_readers(reader, messages, os.getpid()), keywords)


def read_frames(path: Path | Sequence[Path], **options: Unpack[ReadFramesKeywords]) -> Generator[Frame, None, None]:
    """Yields the YUV frames of any file that `read` opens. Each describes itself to `tensor`, `render` and `convert`."""
    return (run[-1] for run in _open(path, keywords_for("read_frames", options)))


def _pictures_of(runs: _Runs, display: _native.Keywords, device: dict[str, Any]) -> Generator[Array, None, None]:
    shared = shared_converter(device)
    # The adaptive deinterlacer remembers frames, so a file with fields cannot share its converter.
    own: Converter | None = None
    field_order = _native.FieldOrderCheck()
    warned_of: set[str] = set()
    with contextlib.closing(runs), contextlib.ExitStack() as cleanup:
        for run in runs:
            if own is None and run[-1].interlaced:
                own = cleanup.enter_context(Converter(**device))
            for coded in run if own else run[-1:]:
                frame, problem = _native.with_colours_to_show(coded)
                if problem and problem not in warned_of:
                    warned_of.add(problem)
                    warn(problem)
                job = _native.Rendering(frame, display)
                picture = (own or shared)._render(job, None, stands_alone=own is None)
            if doubt := field_order.add(job):
                warn(doubt)
            yield picture


def read(path: Path | Sequence[Path], **options: Unpack[ReadCall]) -> Generator[Array, None, None]:
    """Yields the pictures of any file that the `yuvgpu` command opens, as a player shows them: upright, deinterlaced and in SDR.

    That is a video, Y4M, JPEG or MJPEG file, or a raw dump with `format` and `size`. `start` and `frames` select frames,
    and the other keywords are those of `render`.
    """
    device, rest = split_off_device(options)
    keywords = keywords_for("read", rest)
    display = _native.Keywords({keyword: value for keyword, value in rest.items() if keyword not in KEYWORDS["read_frames"]})
    return _pictures_of(_open(path, keywords), display, device)
