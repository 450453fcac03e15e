"""PyAV's frames, which describe themselves."""

import importlib
import itertools
import struct
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _native
from ._options import Error, Flags

# For each of EXIF's mirrored orientations, the flip that is still needed once the frame has been turned by `frame.rotation`.
_FLIP_AFTER_ROTATION = {2: "v", 4: "v", 5: "h", 7: "h"}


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


def _peaks_of(frame: Any) -> dict[str, float]:
    peaks: dict[str, float] = {}
    for kind, side in _side_data_of(frame):
        if kind == "CONTENT_LIGHT_LEVEL":
            peaks["content_peak"] = struct.unpack_from("I", side)[0]
        if kind == "MASTERING_DISPLAY_METADATA":
            # AVMasteringDisplayMetadata has nine fractions before that of the peak, and then its two flags.
            numerator, denominator, _, has_luminance = struct.unpack_from("4i", side, 72)
            peaks["mastering_peak"] = numerator / denominator if has_luminance and denominator else 0
    return peaks


def _orientation_of(frame: Any) -> int:
    """EXIF's number for the right angle that is nearest to the frame's display matrix, or 0 if it has none."""
    for kind, side in _side_data_of(frame):
        if kind == "DISPLAYMATRIX":
            # The matrix takes the stored pixel (x, y) to (a x + c y, b x + d y).
            a, b, _, c, d = struct.unpack_from("5i", side)
            is_sideways = b * b + c * c > a * a + d * d
            if is_sideways:
                return {(True, True): 5, (True, False): 6, (False, False): 7, (False, True): 8}[b > 0, c > 0]
            return {(True, True): 1, (False, True): 2, (False, False): 3, (True, False): 4}[a >= 0, d >= 0]
    return 0


def job_for_pyav(frame: Any, flags: Flags) -> _native.Job:
    orientation = _orientation_of(frame)
    if "--rotate" in flags and "--flip" not in flags and (flip := _FLIP_AFTER_ROTATION.get(orientation)):
        warnings.warn(f"the frame is mirrored, which its rotation leaves out; with rotate=-frame.rotation, give flip={flip!r} too", stacklevel=6)
    planes = list(frame.planes)
    if any(plane.line_size <= 0 for plane in planes):
        raise Error("the PyAV frame is stored bottom up, or is not in memory")
    layout = {"--format": f"ffmpeg:{frame.format.name}", "--size": f"{frame.width}x{frame.height}", "--stride": ",".join(str(plane.line_size) for plane in planes)}
    # PyAV has gained these attributes one by one. FFmpeg counts ranges and chroma locations from 1.
    names = {"matrix": ("colorspace", 0), "primaries": ("color_primaries", 0), "transfer": ("color_trc", 0), "interlaced": ("interlaced_frame", 0),
             "full_range": ("color_range", 1), "chroma_location": ("chroma_location", 1)}
    codes = {key: float(int(getattr(frame, name)) - first) for key, (name, first) in names.items() if hasattr(frame, name)}
    return _native.Job([np.frombuffer(plane, np.uint8) for plane in planes], {**layout, **flags}, {**codes, **_peaks_of(frame), "orientation": orientation})
