"""Decodes a video file with PyAV, where the package's own module for FFmpeg cannot be loaded."""

import collections
import contextlib
import importlib
import os
from collections.abc import Generator, Iterator
from typing import Any, BinaryIO

from . import _native
from ._layout import Selection
from ._native import Error, Frame
from ._options import warn
from ._pyav import frame_of_pyav

# As in src/io/ffmpeg/demuxer.cpp: none of these formats names other files, and nothing else may be opened.
_CONTAINER_OPTIONS = {"format_whitelist": "mov,matroska,avi,mpegts,h264,hevc,av1,obu,ivf,mpeg,mpegvideo,m4v,flv,ogg,dv,mxf,asf,nut,wtv,rm", "protocol_whitelist": "none"}
_MOST_EARLIER_FRAMES = 2
_MOST_WARNINGS = 5
_NO_KEYWORDS = _native.Keywords({})


def _unknown_to_pyav(frame: Any, keywords: _native.Keywords) -> list[str]:
    """The keywords for what this release of PyAV does not pass on, unless they were given."""
    attributes = {"siting": "chroma_location", "primaries": "color_primaries", "transfer": "color_trc", "rotate": "rotation"}
    unknown = [keyword for keyword, attribute in attributes.items() if not hasattr(frame, attribute)]
    if frame.interlaced_frame:
        unknown.append("field_order")
    return [keyword for keyword in unknown if keyword not in keywords]


def _decoded(av: Any, container: Any, name: str) -> Iterator[Any]:
    """PyAV's frames, with None for each that is damaged."""
    for packet in container.demux(container.streams.video[0]):
        try:
            frames = [None] if packet.is_corrupt else packet.decode()
        except av.InvalidDataError:
            frames = [None]
        except av.FFmpegError as error:
            raise Error(f"cannot decode {name}: {error}") from None
        for frame in frames:
            yield None if frame is None or frame.is_corrupt else frame


def _runs(av: Any, file: BinaryIO, container: Any, keywords: _native.Keywords, selection: Selection, reason: str) -> Generator[list[Frame], None, None]:
    name = os.fsdecode(file.name)
    aspect = container.streams.video[0].sample_aspect_ratio
    start = selection.start or 0
    run: collections.deque[Frame] = collections.deque(maxlen=_MOST_EARLIER_FRAMES + 1)
    delivered = damaged = 0
    number = -1
    with file, container:
        for number, decoded in enumerate(_decoded(av, container, name)):
            if decoded is None:
                damaged += 1
                if damaged <= _MOST_WARNINGS:
                    warn(f"{name} is damaged or cut short near frame {number}")
                continue
            frame = frame_of_pyav(decoded, _NO_KEYWORDS, (aspect.numerator, aspect.denominator) if aspect else (0, 0))
            run.append(_native.overridden(frame, _NO_KEYWORDS, number))
            if number < start:
                continue
            if delivered == 0:
                unknown = _unknown_to_pyav(decoded, keywords)
                advice = f", nor these, which you can give as keywords: {', '.join(unknown)}" if unknown else ""
                warn(f"{reason}. PyAV decodes it instead, and may not pass on colours or a rotation that only the container states{advice}")
            yield [earlier for earlier in run if (earlier.format, earlier.size) == (frame.format, frame.size)]
            run.clear()
            delivered += 1
            if delivered == selection.frames:
                return
    if delivered == 0 and start > number >= 0:
        raise Error(f"start={start} is past the end: {name} holds {number + 1} frames, counted from 0")
    if delivered == 0:
        raise Error(f"{name} holds no whole frame from frame {start} on")


def read_with_pyav(path: bytes, keywords: _native.Keywords, selection: Selection, reason: str) -> Generator[list[Frame], None, None]:
    """Each list ends with a selected frame, after any that the deinterlacer should see first. `reason` says why PyAV is needed."""
    try:
        av = importlib.import_module("av")
    except ImportError:
        raise Error(f"{reason}; install FFmpeg's libraries, or PyAV with `pip install av`") from None
    if path == b"-" or not os.path.isfile(path) or selection.offset:
        raise Error(f"{reason}; PyAV stands in for it only with a whole file, and not with a pipe or an offset")
    name = os.fsdecode(path)
    with contextlib.ExitStack() as cleanup:
        # PyAV would take some names for addresses, so it gets the open file.
        file = cleanup.enter_context(open(name, "rb"))
        try:
            container = cleanup.enter_context(av.open(file, container_options=_CONTAINER_OPTIONS, metadata_errors="ignore"))
        except av.FFmpegError as error:
            raise Error(f"cannot decode {name}: {error}") from None
        if not container.streams.video:
            raise Error(f"cannot decode {name}: it has no video")
        cleanup.pop_all()
    return _runs(av, file, container, keywords, selection, reason)
