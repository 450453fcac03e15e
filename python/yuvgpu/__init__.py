"""Exact conversion between YUV and RGB, on a GPU or on the CPU reference.

Keywords are the command line's options, with `_` for `-`. Sizes are (width, height). Bad input raises `Error`.
"""

import atexit
from typing import Any, TypedDict

from . import _native
from ._arrays import Array, Bytes, as_array, flat_bytes
from ._camera import Camera
from ._converter import Converter, Device, claim_drivers, close_shared, shared_converter, split_off_device
from ._keywords import ConvertCall, IdentifyKeywords, RenderCall, TensorCall, ToYuvCall
from ._matches import Comparison, assert_matches, compare
from ._native import Error, Frame
from ._options import keywords_for
from ._pattern import pattern
from ._reader import read, read_frames
from ._tensor import Where
from ._typing import Out, Unpack

__all__ = ["Camera", "Comparison", "Converter", "Device", "Error", "Frame", "Guess", "Where", "assert_matches", "compare", "convert", "devices",
           "identify", "pattern", "read", "read_frames", "render", "tensor", "to_yuv"]
__version__: str = _native.version

# Devices must be closed while their drivers are still loaded.
atexit.register(close_shared)


class Guess(TypedDict):
    """One way to read a dump. `convert(data, **guess["options"])` reads it so."""

    format: str
    size: tuple[int, int]
    frames: int
    confidence: float
    looks_like_rgb: bool
    options: dict[str, Any]


def render(frame: object, *, out: Out = None, **options: Unpack[RenderCall]) -> Array:
    """Gives one frame as a player shows it: upright, deinterlaced, and in sRGB even if it is HDR or has a wide gamut.

    `frame`, `out`, `to` and the keywords that describe a frame are as for `convert`. These say how to show it: `region`,
    `scaler`, `mirror`, `screen_rotation`, `brightness`, `contrast`, `saturation`, `opacity`, `blend`, `clip`, `quality`, `dither`,
    `deinterlace`, `second_field`, `to_primaries` and `to_transfer`. The result has the pixels of the upright picture or of
    the region. With `scale` it has that size, which the picture fills as `fit` says, with bars in `background`.
    """
    device, rest = split_off_device(options)
    converter = shared_converter(device)
    with converter._turn():
        converter.forget_history()
        return converter.render(frame, out=out, **rest)


def convert(data: object, *, out: Out = None, **options: Unpack[ConvertCall]) -> Array:
    """Converts a YUV frame as it is coded, to an array of height x width x 4, in uint8 unless `to` names another RGB format.

    `data` is any buffer, a sequence of plane arrays, an array with the planes stacked as OpenCV has them, a PyAV frame or a `Frame`.
    A buffer needs `format` and `size`, an array needs `format`, and the frames describe themselves. The result goes into
    `out` if that is given. With `frames` or `field_rate`, it has a further first axis, for the pictures.
    """
    device, rest = split_off_device(options)
    converter = shared_converter(device)
    with converter._turn():
        converter.forget_history()
        return converter.convert(data, out=out, **rest)


def tensor(frame: object, *, boxes: object = None, out: Out = None, **options: Unpack[TensorCall]) -> tuple[Array, Where]:
    """Makes a model's input of the upright picture in SDR, and gives it with the way back to the picture's pixels.

    The array has four axes, and is 1 x 3 x height x width in float32 unless the keywords say otherwise. `preset` is "yolo"
    or "imagenet". `boxes` is N x 4, with x0, y0, x1 and y1 in the upright picture, and makes a batch of those regions, each
    of size `scale`. `frame` and the keywords that describe it are as for `convert`. For a stack of frames, the first axis
    counts frames, and within each its boxes.
    """
    device, rest = split_off_device(options)
    converter = shared_converter(device)
    with converter._turn():
        converter.forget_history()
        return converter.tensor(frame, boxes=boxes, out=out, **rest)


def to_yuv(rgb: object, *, out: Out = None, **options: Unpack[ToYuvCall]) -> Bytes:
    """Converts an RGB array to the bytes of one frame in `format`. For BGRA, give `from_="bgra8"`."""
    device, rest = split_off_device(options)
    return shared_converter(device).to_yuv(rgb, out=out, **rest)


def identify(data: object, **options: Unpack[IdentifyKeywords]) -> list[Guess]:
    """Guesses the layout of a raw dump from its bytes, the best guess first. Give `format` or `size` if you know it."""
    found = _native.identify(flat_bytes(as_array(data, "data")), keywords_for("identify", options))
    return [
        Guess(format=name, size=size, frames=frames, confidence=confidence, looks_like_rgb=is_rgb, options=keywords)
        for name, size, frames, confidence, is_rgb, keywords in found
    ]


def devices() -> list[Device]:
    """Lists what `Converter` can open, and what it cannot, with the reason."""
    claim_drivers()
    return _native.devices()
