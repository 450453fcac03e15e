"""Finds the frames in whatever a caller passes as `data`."""

import itertools
import os
from collections.abc import Iterable, Iterator

from . import _native
from ._arrays import Array, Bytes, flat_bytes, is_array
from ._layout import Layout, Selection, layout_of, refuse_other_size
from ._native import Error, Frame
from ._options import warn
from ._pyav import frame_of_pyav, is_pyav
from ._shapes import as_stack, frame_in_array, frame_in_planes, is_plain_bytes, samples_in

_NO_SELECTION = Selection(None, None, None, None, None)


def _frames_in_bytes(buffer: Bytes, layout: Layout, selection: Selection) -> Iterator[Frame]:
    """Every frame from `start` on. There are at least as many as `frames` says."""
    required, stored = layout.required_bytes(), layout.stored_bytes()
    offset, header, start = selection.offset or 0, selection.frame_header or 0, selection.start or 0
    spacing = selection.frame_bytes or header + stored
    if spacing < header + stored:
        raise Error(f"frame_bytes must be a whole number of at least {header + stored}, not {spacing}")
    first = offset + start * spacing + header
    end = first + ((selection.frames or 1) - 1) * spacing + required
    if len(buffer) < end:
        raise Error(f"data is too short: it has {len(buffer)} bytes, and {end} are needed for {layout}")
    page = 4096
    left_over = (len(buffer) - offset) % spacing
    ends_inside_frame = 0 < left_over < header + required
    if ends_inside_frame and left_over >= page:
        warn(f"data has {left_over} bytes after its last whole frame; are format, size and stride right?")
    places = range(first, len(buffer) - required + 1, spacing)
    for place in places:
        yield layout.frame_in([buffer[place:]])
    # One frame alone may be in a buffer that is padded to whole pages.
    if len(places) > 1 and ends_inside_frame:
        raise Error(f"frame {start + len(places)} of data is cut short: {left_over} of {header + required} bytes")


def _only_frame_in(array: Array, layout: Layout) -> Frame:
    if is_plain_bytes(array, layout):
        return next(_frames_in_bytes(flat_bytes(array), layout, _NO_SELECTION))
    return frame_in_array(array, layout)


def _own_frame(frame: Frame, keywords: _native.Keywords) -> Frame:
    name, size, strides, stored_height = keywords.layout()
    refuse_other_size(size, frame.size, "a Frame")
    if name is not None or strides or stored_height:
        raise Error("a Frame states its own layout, so format, stride and stored_height do not apply to it")
    return frame


def describes_itself(data: object) -> bool:
    return isinstance(data, Frame) or is_pyav(data)


class Clip:
    """The frames in `data`, of which there is often just one."""

    def __init__(self, data: object, keywords: _native.Keywords) -> None:
        if isinstance(data, (list, tuple)) and len(data) == 1:
            data = data[0]
        if isinstance(data, (str, os.PathLike)):
            raise Error(f"data is a {type(data).__name__}, and not a frame; read_frames() gives the frames of a file")
        if isinstance(data, Iterator) and not is_array(data):
            raise Error(f"data is a {type(data).__name__}, and not a frame; give its frames one at a time")
        self._frame: Frame | None = None
        self._stack: Array | None = None
        if isinstance(data, Frame):
            self._frame = _own_frame(data, keywords)
        elif is_pyav(data):
            self._frame = frame_of_pyav(data, keywords)
        elif isinstance(data, (list, tuple)):
            if data and describes_itself(data[0]):
                raise Error("a list stands for the planes of one frame, and this one holds frames; give them one at a time")
            self._frame = frame_in_planes(data, layout_of(keywords))
        else:
            self._layout = layout_of(keywords)
            self._array = samples_in(data, "data", self._layout.format)
            self._stack = as_stack(self._array, self._layout)

    def from_start(self, selection: Selection) -> Iterator[Frame]:
        """Every frame from `start` on. There are at least as many as `frames` says."""
        if self._frame is not None:
            if selection != _NO_SELECTION:
                raise Error("offset, frame_header, frame_bytes, start and frames are for frames in one buffer")
            return iter([self._frame])
        array, layout = self._array, self._layout
        if selection.spaces_frames() or (self._stack is None and is_plain_bytes(array, layout)):
            return _frames_in_bytes(flat_bytes(array), layout, selection)
        start = selection.start or 0
        needed = start + (selection.frames or 1)
        count = 1 if self._stack is None else len(self._stack)
        if count < needed:
            raise Error(f"data is too short: {needed} frames are needed, and an array of shape {array.shape} holds {count}")
        if self._stack is None:
            return iter([frame_in_array(array, layout)])
        return (_only_frame_in(frame, layout) for frame in self._stack[start:])

    def whole_stack_or(self, selection: Selection) -> Selection:
        """Selects all the frames of a stack, unless the keywords say which are wanted."""
        if self._stack is None or selection.picks_frames():
            return selection
        return selection._replace(frames=len(self._stack))

    def selected(self, selection: Selection) -> list[Frame]:
        if self._frame is not None and selection == _NO_SELECTION:
            return [self._frame]
        count = 1 if self._stack is None else len(self._stack)
        if count > 1 and not selection.picks_frames():
            advice = f"give one of them, or for convert(), frames={count}"
            if self._stack is not self._array:
                advice += "; if it is one frame with padding, give stored_height"
            raise Error(f"data has shape {self._array.shape}, which is a stack of {count} frames; {advice}")
        return list(itertools.islice(self.from_start(selection), selection.frames or 1))


def every_frame_in(data: object, keywords: _native.Keywords, selection: Selection) -> Iterator[Frame]:
    """From `start` on, whatever `frames` says. `data` may also be an iterable of single frames."""
    is_list_of_frames = isinstance(data, (list, tuple)) and len(data) > 0 and describes_itself(data[0])
    if isinstance(data, Iterable) and (isinstance(data, Iterator) or is_list_of_frames):
        within_each = selection._replace(start=None, frames=None)
        return (Clip(frame, keywords).selected(within_each)[0] for frame in itertools.islice(data, selection.start, None))
    return Clip(data, keywords).from_start(selection._replace(frames=None))
