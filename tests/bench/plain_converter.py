"""A converter in NumPy that shares nothing with yuvgpu, and can be told to make mistakes."""

import dataclasses
import json
import pathlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Planes = tuple[Floats, Floats, Floats]

WEIGHTS = {"bt601": (0.299, 0.114), "bt709": (0.2126, 0.0722), "bt2020": (0.2627, 0.0593), "smpte240m": (0.212, 0.087)}
# Where a chroma sample lies, from the first pixel of its block to the last.
SITINGS = {"center": (0.5, 0.5), "left": (0, 0.5), "top-left": (0, 0), "top": (0.5, 0), "bottom-left": (0, 1), "bottom": (0.5, 1)}


@dataclasses.dataclass(frozen=True)
class Settings:
    matrix: str = "bt601"
    range: str = "limited"
    siting: str = "left"
    filter: str = "bilinear"
    vertical_filter: str | None = None
    field: str = "none"
    swaps_uv: bool = False
    clamps_luma: bool = False
    is_coarse: bool = False  # Its coefficients have six bits of fraction, and it truncates.
    wraps: bool = False


def _upsampling(pixels: NDArray[np.int64], places: Floats, block: int, kind: str) -> Floats:
    """For each pixel, the weight of each sample."""
    weights = np.zeros((len(pixels), len(places)))
    rows = np.arange(len(pixels))
    if kind == "nearest" or block == 1:
        weights[rows, np.minimum(rows // block, len(places) - 1)] = 1
        return weights
    position = (pixels - places[0]) / (places[1] - places[0])
    for step in (-1, 0, 1, 2):
        sample = np.floor(position).astype(int) + step
        d = np.abs(position - sample)
        cubic = np.where(d < 1, 1.5 * d**3 - 2.5 * d**2 + 1, -0.5 * d**3 + 2.5 * d**2 - 4 * d + 2)
        np.add.at(weights, (rows, sample.clip(0, len(places) - 1)), cubic if kind == "bicubic" else np.maximum(1 - d, 0))
    return weights


def _upsampled(chroma: Floats, shape: tuple[int, ...], how: Settings) -> Floats:
    block_y, block_x = (round(pixels / samples) for pixels, samples in zip(shape, chroma.shape))
    site_x, site_y = SITINGS[how.siting]
    across = _upsampling(np.arange(shape[1]), np.arange(chroma.shape[1]) * block_x + site_x * (block_x - 1.0), block_x, how.filter)
    places = np.arange(chroma.shape[0]) * block_y + site_y * (block_y - 1.0)
    fields = 2 if how.field == "woven" else 1
    result = np.zeros(shape)
    for field in range(fields):
        down = _upsampling(np.arange(shape[0])[field::fields], places[field::fields], block_y, how.vertical_filter or how.filter)
        result[field::fields] = down @ chroma[field::fields] @ across.T
    return result


def to_rgb(planes: Planes, how: Settings) -> Floats:
    """From planes whose codes are scaled to 8 bits, to unrounded codes."""
    y, u, v = planes
    if how.swaps_uv:
        u, v = v, u
    is_limited = how.range == "limited"
    y = y - 16 if is_limited else y
    if how.clamps_luma:
        y = np.maximum(y, 0)
    u, v = (_upsampled(chroma, y.shape, how) - 128 for chroma in (u, v))
    kr, kb = WEIGHTS[how.matrix]
    red, blue = 2 * (1 - kr), 2 * (1 - kb)
    gains = np.array([red, -blue * kb / (1 - kr - kb), -red * kr / (1 - kr - kb), blue]) * (255 / 224 if is_limited else 1)
    if how.is_coarse:
        gains = np.round(gains * 64) / 64
    y = y * (255 / 219 if is_limited else 1)
    rgb = np.dstack([y + gains[0] * v, y + gains[1] * u + gains[2] * v, y + gains[3] * u])
    if how.is_coarse:
        rgb = np.floor(rgb)
    return np.asarray(np.round(rgb) % 256 if how.wraps else rgb.clip(0, 255))


def suite_clips(suite: pathlib.Path) -> list[dict[str, Any]]:
    return list(json.loads((suite / "manifest.json").read_text())["clips"])


def settings_of(clip: dict[str, Any]) -> Settings:
    options = clip["options"]
    return Settings(options["matrix"], options["range"], options["siting"], field=options.get("field", "none"))


def read_planes(data: bytes, width: int, height: int) -> list[Planes]:
    """The frames of tight I420."""
    chroma = ((height + 1) // 2, (width + 1) // 2)
    ends = [width * height, width * height + chroma[0] * chroma[1]]
    frames = np.frombuffer(data, np.uint8).reshape(-1, ends[1] + chroma[0] * chroma[1]).astype(float)
    return [(frame[: ends[0]].reshape(height, width), frame[ends[0] : ends[1]].reshape(chroma), frame[ends[1] :].reshape(chroma)) for frame in frames]
