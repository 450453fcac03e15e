"""PyAV's frames, which describe themselves."""

import importlib
import itertools
import struct
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _native
from ._layout import Layout, Size, format_named, refuse_other_size
from ._native import Error, Frame
from ._options import warn

# For each of EXIF's mirrored orientations, the flip that is still needed once the frame has been turned by `frame.rotation`.
_FLIP_AFTER_ROTATION = {2: "v", 4: "v", 5: "h", 7: "h"}
# For each of our codes, PyAV's attribute and its first value. PyAV has gained these attributes one by one.
_ATTRIBUTES = {"matrix": ("colorspace", 0), "primaries": ("color_primaries", 0), "transfer": ("color_trc", 0), "interlaced": ("interlaced_frame", 0),
               "full_range": ("color_range", 1), "chroma_location": ("chroma_location", 1)}
_BRIGHTER_THAN_ANY = 1_000_000  # In nits. A damaged file may state more than the extension's int holds.


def is_pyav(data: object) -> bool:
    return hasattr(data, "planes") and hasattr(data, "format")


def _side_data_of(frame: Any) -> Iterator[tuple[str, Any]]:
    """Each item of side data, with the name of its type."""
    # Up to PyAV 18.1.0, `frame.side_data` keeps its result in the frame, and that refers back to the frame. Only the garbage
    # collector frees such a cycle, by when a decoding loop holds hundreds of frames. A container of our own makes none.
    container = importlib.import_module("av.sidedata.sidedata").SideDataContainer(frame)
    # From 18.1.1 on, iterating and len() go by the types, of which a frame may have one twice. An index works in all versions.
    for index in itertools.count():
        try:
            side = container[index]
        except IndexError:
            return
        yield getattr(side.type, "name", ""), side


def _peaks_in(side_data: list[tuple[str, Any]]) -> dict[str, int]:
    peaks: dict[str, int] = {}
    for kind, side in side_data:
        if kind == "CONTENT_LIGHT_LEVEL":
            peaks["content_peak"] = struct.unpack_from("I", side)[0]
        if kind == "MASTERING_DISPLAY_METADATA":
            # AVMasteringDisplayMetadata has nine fractions before that of the peak, and then its two flags.
            numerator, denominator, _, has_luminance = struct.unpack_from("4i", side, 72)
            peaks["mastering_peak"] = numerator // denominator if has_luminance and denominator else 0
    return {key: min(peak, _BRIGHTER_THAN_ANY) for key, peak in peaks.items()}


def _orientation_in(side_data: list[tuple[str, Any]]) -> int:
    """EXIF's number for the right angle that is nearest to the frame's display matrix, or 0 if it has none."""
    for kind, side in side_data:
        if kind == "DISPLAYMATRIX":
            # The matrix takes the stored pixel (x, y) to (a x + c y, b x + d y).
            a, b, _, c, d = struct.unpack_from("5i", side)
            is_sideways = b * b + c * c > a * a + d * d
            if is_sideways:
                return {(True, True): 5, (True, False): 6, (False, False): 7, (False, True): 8}[b > 0, c > 0]
            return {(True, True): 1, (False, True): 2, (False, False): 3, (True, False): 4}[a >= 0, d >= 0]
    return 0


def frame_of_pyav(frame: Any, keywords: _native.Keywords, pixel_aspect: Size = (0, 0)) -> Frame:
    name, size, strides, stored_height = keywords.layout()
    own_size = (frame.width, frame.height)
    refuse_other_size(size, own_size, "a PyAV frame")
    side_data = list(_side_data_of(frame))
    orientation = _orientation_in(side_data)
    if (flip := _FLIP_AFTER_ROTATION.get(orientation)) and "rotate" in keywords and "flip" not in keywords:
        warn(f"the frame is mirrored, which its rotation leaves out; with rotate=-frame.rotation, give flip={flip!r} too")
    planes = list(frame.planes)
    own_strides = [plane.line_size for plane in planes]
    if any(stride <= 0 for stride in own_strides):
        raise Error("the PyAV frame is stored bottom up, or is not in memory")
    codes = {key: int(getattr(frame, attribute)) - first for key, (attribute, first) in _ATTRIBUTES.items() if hasattr(frame, attribute)}
    codes.update(_peaks_in(side_data), orientation=orientation, pixel_width=pixel_aspect[0], pixel_height=pixel_aspect[1])
    layout = Layout(format_named(name or f"ffmpeg:{frame.format.name}"), own_size, strides or own_strides, stored_height)
    return layout.frame_in([np.frombuffer(plane, np.uint8) for plane in planes], codes)
