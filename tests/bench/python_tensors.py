"""Times a model's input from a decoded 1080p frame, on one core with no GPU, beside OpenCV and NumPy doing the same job."""

import os
import statistics
import time
from collections.abc import Callable
from typing import Any

import cv2
import numpy as np
import yuvgpu
from numpy.typing import NDArray

Array = NDArray[Any]
Job = Callable[[], Array]

MEAN = np.array([0.485, 0.456, 0.406], np.float32)
STD = np.array([0.229, 0.224, 0.225], np.float32)

random = np.random.default_rng(0)
frame = random.integers(0, 256, (1620, 1920), np.uint8)
corners = random.uniform((0, 0), (1600, 760), (16, 2))
sides = random.uniform(80, 320, (16, 1))
boxes = np.hstack([corners, corners + sides]).round().astype(int)


def to_rgb() -> Array:
    return cv2.cvtColor(frame, cv2.COLOR_YUV2RGB_I420)


def letterboxed() -> Array:
    return cv2.copyMakeBorder(cv2.resize(to_rgb(), (640, 360)), 140, 140, 0, 0, cv2.BORDER_CONSTANT, value=(114, 114, 114))


def central_crop() -> Array:
    return cv2.resize(to_rgb(), (455, 256))[16:240, 116:340]


def faces() -> list[Array]:
    rgb = to_rgb()
    return [cv2.resize(rgb[y0:y1, x0:x1], (112, 112)) for x0, y0, x1, y1 in boxes]


def normalised(batch: Array, mean: Array, std: Array) -> Array:
    """With one new array, and as few passes over it as NumPy allows."""
    x = batch.transpose(0, 3, 1, 2).astype(np.float32, order="C")
    if mean.any():
        x -= 255 * mean.reshape(-1, 1, 1)
    x *= 1 / (255 * std.reshape(-1, 1, 1))
    return x


def imagenet_blob() -> Array:
    x = cv2.dnn.blobFromImage(central_crop(), 1 / 255, mean=(255 * MEAN).tolist())
    x *= 1 / STD.reshape(-1, 1, 1)
    return x


def ours(**options: Any) -> Job:
    return lambda: yuvgpu.tensor(frame, format="YUV420", backend="simd", **options)[0]


half, zero, one = (np.array([value], np.float32) for value in (0.5, 0, 1))
# Ours comes first, and then each way in which OpenCV is commonly used for it.
JOBS: dict[str, dict[str, Job]] = {
    "yolo": {
        "yuvgpu": ours(preset="yolo"),
        "OpenCV and NumPy": lambda: normalised(letterboxed()[None], zero, one),
        "blobFromImage": lambda: cv2.dnn.blobFromImage(letterboxed(), 1 / 255),
    },
    "imagenet": {
        "yuvgpu": ours(preset="imagenet"),
        "OpenCV and NumPy": lambda: normalised(central_crop()[None], MEAN, STD),
        "blobFromImage": imagenet_blob,
    },
    "16 faces": {
        "yuvgpu": ours(scale=(112, 112), boxes=boxes, mean=0.5, std=0.5),
        "OpenCV and NumPy": lambda: normalised(np.stack(faces()), half, half),
        "blobFromImage": lambda: cv2.dnn.blobFromImages(faces(), 2 / 255, mean=(127.5, 127.5, 127.5)),
    },
    "bgr8": {
        "yuvgpu": lambda: yuvgpu.convert(frame, format="YUV420", to="bgr8", backend="simd"),
        "cvtColor": lambda: cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420),
    },
}


def milliseconds(job: Job) -> float:
    start = time.perf_counter()
    job()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    cv2.setNumThreads(1)
    print(f"\n1080p I420 on one core, beside OpenCV {cv2.__version__} and NumPy {np.__version__}")
    for title, contenders in JOBS.items():
        if len({job().shape for job in contenders.values()}) != 1:
            raise AssertionError(f"the results of {title} differ in shape")
        times: dict[str, list[float]] = {name: [] for name in contenders}
        for _ in range(40):
            for name, job in contenders.items():
                times[name] += [milliseconds(job) for _ in range(5)]
        medians = {name: statistics.median(runs) for name, runs in times.items()}
        own = medians.pop("yuvgpu")
        print(f"{title:9} yuvgpu {own:.2f} ms; " + "; ".join(f"{name} {peer:.2f} ms, {peer / own:.2f}x" for name, peer in medians.items()))


main()
