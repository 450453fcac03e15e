"""Times a 1080p conversion from Python beside the same in C++. Usage: python python_overhead.py PATH_OF_YUVGPU_BENCH"""

import re
import statistics
import subprocess
import sys
import time

import numpy as np
import yuvgpu


def python_milliseconds(reuses_result: bool) -> float:
    frame = np.random.default_rng(0).integers(0, 256, 1920 * 1080 * 3 // 2, np.uint8)
    out = np.empty((1080, 1920, 4), np.uint8) if reuses_result else None
    times = []
    for _ in range(40):
        start = time.perf_counter()
        yuvgpu.convert(frame, format="YUV420M", size=(1920, 1080), matrix="bt709", backend="vulkan", out=out)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def cpp_milliseconds() -> float:
    table = subprocess.check_output([sys.argv[1], "--only", "with no RGB", "--rounds", "3"], text=True)
    return float(re.findall(r"yuvgpu vulkan, with no RGB image between +([\d.]+)", table)[0])


rounds = [(cpp_milliseconds(), python_milliseconds(True), python_milliseconds(False)) for _ in range(5)]
cpp, with_out, without_out = (statistics.median(column) for column in zip(*rounds))
print(f"\n1080p from memory to memory on Vulkan: C++ {cpp:.2f} ms; Python {with_out:.2f} ms with out=, and {without_out:.2f} ms without")
