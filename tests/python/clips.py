"""Makes video files for the tests."""

import pathlib
import struct
import subprocess
import sys

FRAMES = 5
X265 = "-c:v libx265 -x265-params log-level=none"
PQ = "-vf format=yuv420p10le,setparams=colorspace=bt2020nc:color_primaries=bt2020:color_trc=smpte2084"


def ffmpeg(words):
    return subprocess.run(["ffmpeg", "-v", "error", *words.split()], check=True, stdout=subprocess.PIPE).stdout


def encoded(path, how):
    ffmpeg(f"-f lavfi -i testsrc2=s=96x64 -frames {FRAMES} {how} {path}")
    return str(path)


def set_display_matrix(path, matrix):
    """The track's matrix is the last in an MP4."""

    def stored(a, b, c, d):
        return struct.pack(">9i", a << 16, b << 16, 0, c << 16, d << 16, 0, 0, 0, 1 << 30)

    before, _, after = pathlib.Path(path).read_bytes().rpartition(stored(1, 0, 0, 1))
    pathlib.Path(path).write_bytes(before + stored(*matrix) + after)


def command(*words, status=0):
    """Runs the `yuvgpu` that pip has installed beside this Python."""
    done = subprocess.run([pathlib.Path(sys.executable).with_name("yuvgpu"), *map(str, words)], capture_output=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done
