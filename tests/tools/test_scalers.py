"""Checks the reference's scalers against Pillow and OpenCV. tests/python/run installs those and runs this."""

import itertools

import cv2
import numpy as np
from harness import ToolTest
from PIL import Image

# Both are odd, so that no centre falls on the edge between two pixels. There, rounding decides which one Pillow calls nearest.
WIDTH, HEIGHT = 45, 33
CONVERT = f"yuvgpu convert in.yuv --format NV24 --size {WIDTH}x{HEIGHT} --backend cpu --to rgba16 -o out.raw"
FILTERS = {"nearest": Image.Resampling.NEAREST, "bilinear": Image.Resampling.BILINEAR, "bicubic": Image.Resampling.BICUBIC,
           "lanczos": Image.Resampling.LANCZOS}

# Larger, smaller, one of each, and one pixel.
SIZES = [(101, 77), (19, 13), (7, 59), (1, 1)]

# They fit the picture whichever way it is turned. Pillow takes a box as single floats, so these are exact in binary.
REGIONS = [None, (3.25, 5.5, 20.125, 17.75), (0, 0.375, 32.5, 2.25)]

# In 16-bit codes. The peer's input is rounded by up to 0.5, which Lanczos can multiply by 1.55 along each axis, and our
# result by another 0.5.
TOLERANCE = 1.75


def by_pillow(picture, size, scaler, region):
    box = None
    if region:
        x, y, width, height = region
        box = (x, y, x + width, y + height)
    channels = [Image.fromarray(np.ascontiguousarray(picture[..., channel])) for channel in range(4)]
    return np.dstack([np.asarray(channel.resize(size, FILTERS[scaler], box)) for channel in channels]).clip(0, 65535)


class Scalers(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("in.yuv", np.random.default_rng(1).bytes(WIDTH * HEIGHT * 3))
        self.unscaled = self.converted((WIDTH, HEIGHT), "")

    def converted(self, size, flags):
        self.shell(f"{CONVERT} {flags}")
        return np.frombuffer(self.read("out.raw"), "<u2").reshape(size[1], size[0], 4).astype(np.float32)

    def turned(self, degrees):
        return np.ascontiguousarray(np.rot90(self.unscaled, -degrees // 90))

    def expect_scaled(self, expected, flags):
        height, width, _ = expected.shape
        flags += f" --scale {width}x{height}"
        with self.subTest(flags):
            self.assertLessEqual(np.abs(self.converted((width, height), flags) - expected).max(), TOLERANCE)

    def test_each_scaler_is_pillows(self):
        for scaler, degrees, size, region in itertools.product(FILTERS, (0, 90), SIZES, REGIONS):
            flags = f"--scaler {scaler} --rotate {degrees}"
            if region:
                flags += " --region " + ",".join(map(str, region))
            self.expect_scaled(by_pillow(self.turned(degrees), size, scaler, region), flags)

    def test_bilinear_without_antialiasing_is_opencvs(self):
        for degrees, size in itertools.product((0, 90, 180, 270), [*SIZES, (WIDTH // 3, HEIGHT // 3)]):
            expected = cv2.resize(self.turned(degrees), size, interpolation=cv2.INTER_LINEAR)
            self.expect_scaled(expected, f"--scaler bilinear --no-antialias --rotate {degrees}")
