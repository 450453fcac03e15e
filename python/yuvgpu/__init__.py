"""Exact conversion between YUV and RGB, on a GPU or on the CPU reference.

Keywords are the command line's options, with `_` for `-`. Sizes are (width, height). Bad input raises `Error`.
"""

import atexit
from typing import Any, TypedDict

from . import _native
from ._arrays import Array, Bytes, as_array, flat_bytes
from ._camera import Camera
from ._converter import Converter, Device, claim_drivers, close_shared, shared_converter
from ._matches import assert_matches
from ._options import Error, flags_of, keyword_errors

__all__ = ["Camera", "Converter", "Device", "Error", "Guess", "assert_matches", "convert", "devices", "identify", "render", "to_yuv"]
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


def render(frame: object, *, out: Array | None = None, **options: object) -> Array:
    """Gives one frame as a player shows it: upright, deinterlaced, and in sRGB even if it is HDR or has a wide gamut.

    `frame`, `out`, `to` and the keywords that describe a frame are as for `convert`. These say how to show it: `region`,
    `scaler`, `mirror`, `screen_rotation`, `brightness`, `contrast`, `saturation`, `opacity`, `blend`, `clip`, `quality`, `dither`,
    `deinterlace`, `second_field`, `to_primaries` and `to_transfer`. The result has the pixels of the upright picture or of
    the region. With `scale` it has that size, which the picture fills as `fit` says, with bars in `background`.
    """
    converter = shared_converter(options)
    with converter._turn():
        converter.forget_history()
        return converter.render(frame, out=out, **options)


def convert(data: object, *, out: Array | None = None, **options: object) -> Array:
    """Converts a YUV frame as it is coded, to an array of height x width x 4, in uint8 unless `to` names another RGB format.

    `data` is any buffer, a sequence of plane arrays, an array with the planes stacked as OpenCV has them, or a PyAV frame.
    A buffer needs `format` and `size`, an array needs `format`, and a PyAV frame describes itself. The result goes into
    `out` if that is given. With `frames` or `field_rate`, it has a further first axis, for the pictures.
    """
    converter = shared_converter(options)
    with converter._turn():
        converter.forget_history()
        return converter.convert(data, out=out, **options)


def to_yuv(rgb: object, *, out: Array | None = None, **options: object) -> Bytes:
    """Converts an RGB array to the bytes of one frame in `format`. For BGRA, give `from_="bgra8"`."""
    return shared_converter(options).to_yuv(rgb, out=out, **options)


def identify(data: object, **options: object) -> list[Guess]:
    """Guesses the layout of a raw dump from its bytes, the best guess first. Give `format` or `size` if you know it."""
    with keyword_errors():
        found = _native.identify(flat_bytes(as_array(data, "data")), flags_of(options, {"format", "size", "quiet"}))
    return [
        Guess(format=name, size=size, frames=frames, confidence=confidence, looks_like_rgb=is_rgb,
              options={flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2])})
        for name, size, frames, confidence, is_rgb, words in found
    ]


def devices() -> list[Device]:
    """Lists what `Converter` can open, and what it cannot, with the reason."""
    claim_drivers()
    with keyword_errors():
        return _native.devices()
