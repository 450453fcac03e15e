"""Runs the built programs as a user would."""

import json
import os
import pathlib
import struct
import subprocess
import tempfile
import unittest
import zlib

ROOT = pathlib.Path(__file__).resolve().parents[2]
BIN = pathlib.Path(os.environ.get("YUVGPU_BIN", ROOT / "build/release/bin"))
TOOL = str(BIN / "yuvgpu")
DATA = pathlib.Path(os.environ.get("YUVGPU_TEST_DATA", ROOT.parent / "shared/data"))
needs_data = unittest.skipUnless(DATA.is_dir(), "real frames are not in the repository; set YUVGPU_TEST_DATA")


# FFmpeg's options for HDR video.
PQ = "-vf format=yuv420p10le,setparams=colorspace=bt2020nc:color_primaries=bt2020:color_trc=smpte2084"


def turned(mp4):
    """Turns the track anticlockwise, for which FFmpeg 5 and 7 have no option in common. Its matrix is the last in the file."""
    before, _, after = mp4.rpartition(struct.pack(">9i", 65536, 0, 0, 0, 65536, 0, 0, 0, 1 << 30))
    return before + struct.pack(">9i", 0, -65536, 0, 65536, 0, 0, 0, 0, 1 << 30) + after


def png(width, height, rgb):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = b"".join(b"\0" + rgb[y * width * 3 : (y + 1) * width * 3] for y in range(height))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


class ToolTest(unittest.TestCase):
    """Each test has a folder of its own, `self.dir`, in which commands run."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.dir = pathlib.Path(folder.name)

    def shell(self, command, status=0, says=(), stdin=b"", env=None):
        """Runs a shell command with the programs on its PATH, checks how it ends, and gives its output."""
        env = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}", **(env or {})}
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=self.dir, input=stdin, env=env,
                              capture_output=True, timeout=600)
        self.stderr = done.stderr.decode(errors="replace")
        self.assertEqual(done.returncode, status, f"{command}\n{self.stderr}\n{done.stdout[:2000]}")
        for words in [says] if isinstance(says, str) else says:
            self.assertIn(words, self.stderr)
        return done.stdout

    def json(self, command, **how):
        return json.loads(self.shell(command + " --json", **how))

    def start(self, *command, **how):
        process = subprocess.Popen([BIN / command[0], *command[1:]], cwd=self.dir, **how)
        self.addCleanup(lambda: (process.kill(), process.communicate()))
        return process

    def read(self, name):
        return (self.dir / name).read_bytes()

    def write(self, name, data):
        (self.dir / name).write_bytes(bytes(data))
