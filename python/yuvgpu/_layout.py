"""What the keywords say of where a frame's samples lie."""

import functools
from typing import NamedTuple

from . import _native
from ._arrays import Bytes
from ._native import Error, Frame

Size = tuple[int, int]


class Format:
    """The facts about a format that tell what an array's shape means. Luma's rows are whole groups of pixels."""

    def __init__(self, name: str) -> None:
        self.native = _native.Format(name)
        self.name = name
        self.planes = self.native.planes
        self.group_pixels = self.native.group_pixels
        self.group_bytes = self.native.group_bytes

    def width_of(self, row_bytes: int) -> int:
        return row_bytes // self.group_bytes * self.group_pixels

    def height_of(self, rows: int, width: int, row_bytes: int) -> int | None:
        """The height of the frame whose planes fill exactly these rows."""

        def length(height: int) -> int:
            return self.native.frame_bytes((width, height), [row_bytes], 0)[1]

        whole_blocks = 12  # Rows that hold whole chroma blocks in any format.
        height = rows * row_bytes * whole_blocks // length(whole_blocks)
        return height if height > 0 and length(height) == rows * row_bytes else None


@functools.lru_cache(maxsize=64)
def format_named(name: str | None) -> Format:
    if name is None:
        raise Error("format is needed, such as format='NV12'; yuvgpu.identify(data) can guess it. An RGB array is not taken: for YUV, "
                    "use read_frames() or a camera's frames()")
    return Format(name)


class Layout(NamedTuple):
    """No strides, and a stored height of 0, mean as tight as the format allows."""

    format: Format
    size: Size | None
    strides: list[int]
    stored_height: int

    def __str__(self) -> str:
        return self.format.name if self.size is None else f"{self.size[0]}x{self.size[1]} {self.format.name}"

    def known_size(self) -> Size:
        if self.size is None:
            raise Error("size is needed, such as size=(1920, 1080); yuvgpu.identify(data) can guess it")
        return self.size

    def required_bytes(self) -> int:
        """The last row may lack its padding."""
        return self.format.native.frame_bytes(self.known_size(), self.strides, self.stored_height)[0]

    def stored_bytes(self) -> int:
        return self.format.native.frame_bytes(self.known_size(), self.strides, self.stored_height)[1]

    def plane_shapes(self) -> list[tuple[int, int]]:
        """The rows of each plane, and the bytes in a row."""
        return self.format.native.plane_shapes(self.known_size())

    def frame_in(self, buffers: list[Bytes], codes: dict[str, int] | None = None) -> Frame:
        """With several buffers, each holds one plane. `codes` is a decoder's description."""
        return _native.frame_in(buffers, self.format.native, self.known_size(), self.strides, self.stored_height, codes)


def layout_of(keywords: _native.Keywords) -> Layout:
    name, size, strides, stored_height = keywords.layout()
    return Layout(format_named(name), size, strides, stored_height)


def refuse_other_size(size: Size | None, own: Size, owner: str) -> None:
    """For a frame that states its size."""
    if size is not None and size != own:
        raise Error(f"size is the frame's own, which {owner} states as {own}, not {size}; for the size of the result, give scale")


class Selection(NamedTuple):
    """Which frames of a buffer are wanted."""

    offset: int | None
    frame_header: int | None
    frame_bytes: int | None
    start: int | None
    frames: int | None

    def spaces_frames(self) -> bool:
        return (self.offset, self.frame_header, self.frame_bytes) != (None, None, None)

    def picks_frames(self) -> bool:
        return (self.start, self.frames) != (None, None)


def selection_of(keywords: _native.Keywords) -> Selection:
    return Selection(*keywords.selection())
