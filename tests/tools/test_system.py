"""What the tool needs from its operating system. These run on Linux, and on Windows under Wine."""

import os
import signal
import subprocess
import time

from harness import ToolTest

RAW = "--format GREY --size 16x16 --range full --to grey8 --backend simd --quiet"
FRAME = bytes(range(256))  # It has the bytes that a text mode would change: a line feed, a carriage return and Ctrl-Z.
NAMES = ["größe", "кадр", "映像 🎞"]


class System(ToolTest):
    def wait_until(self, condition):
        for _ in range(1200):
            if condition():
                return
            time.sleep(0.05)
        self.fail("it never happened")

    def test_pipes_pass_every_byte(self):
        frames = FRAME * 9000 + b"\r\n" * 128
        self.assertTrue(self.shell(f"yuvgpu convert - {RAW} -o - | cat", stdin=frames) == frames)
        self.write("in", frames)
        self.shell(f"yuvgpu convert - {RAW} -o - < in > out")
        self.assertTrue(self.read("out") == frames)
        self.shell(f"yuvgpu convert in {RAW} -o - | head -c 1 > /dev/null", status=1, says="cannot write to standard output")

    def test_a_pipe_that_needs_a_temporary_file(self):
        self.write("in", FRAME * 3)
        tensor = "yuvgpu tensor in --format GREY --size 16x16 --backend simd"
        self.shell(f"{tensor} -o a.npy")
        self.assertEqual(self.shell(f"{tensor} -o - | cat"), self.read("a.npy"))
        self.assertIn(b"(3, 3, 16, 16)", self.read("a.npy"))

    def test_names_outside_ascii(self):
        for name in NAMES:
            with self.subTest(name):
                (self.dir / name).mkdir()
                self.write(f"{name}/{name}.yuv", FRAME * 2)
                self.shell(f"yuvgpu convert '{name}/{name}.yuv' {RAW} -o '{name}/{name}-%d.png'")
                self.assertEqual(sorted(os.listdir(self.dir / name)), [f"{name}-0.png", f"{name}-1.png", f"{name}.yuv"])
                report = self.json(f"yuvgpu check '{name}/{name}.yuv' --format GREY --size 16x16 --range full --against '{name}/{name}-%d.png'")
                self.assertEqual(report["frames"], 2)
                self.shell(f"yuvgpu convert '{name}.y4m' -o x.png", status=2, says=f"cannot open {name}.y4m: No such file")
                self.shell(f"yuvgpu convert '{name}' -o x.png", status=2, says=f"{name} is a directory")

    def test_a_suite_in_a_folder_with_such_a_name(self):
        suite, captures = NAMES[1], NAMES[2]
        self.shell(f"yuvgpu vectors -o '{suite}'; mkdir '{captures}'")
        first = min((self.dir / suite).glob("*.y4m")).stem
        self.shell(f"yuvgpu convert '{suite}/{first}.y4m' --backend simd -o '{captures}/{first}-%d.png'")
        self.assertRegex(self.shell(f"yuvgpu check '{suite}' --against '{captures}/'", status=1).decode(), f"{first} +pass")

    def test_files_past_4_gb(self):
        number, frame, raw = 5 << 10, FRAME * 4096, RAW.replace("16x16", "1024x1024")
        with open(self.dir / "long", "wb") as sparse:
            sparse.seek(number * len(frame))
            sparse.write(frame)
        self.assertTrue(self.shell(f"yuvgpu convert long {raw} --start {number} -o -") == frame)
        self.assertTrue(self.shell(f"yuvgpu convert long {raw} --offset {5 << 30} -o -") == frame)
        self.shell(f"yuvgpu convert long {raw} --start {number + 1} -o -", status=2, says=f"holds {number + 1} frames")
        self.shell(f"yuvgpu convert long {raw} --frames 1 -o long", status=2, says="would destroy it")
        self.shell(f"yuvgpu convert - {raw} -o - >> long", stdin=frame)
        self.assertTrue(self.shell(f"tail -c {2 * len(frame)} long") == frame * 2)
        self.assertEqual((self.dir / "long").stat().st_size, (number + 2) * len(frame))

    def test_an_output_is_replaced_only_by_a_whole_frame_and_is_never_an_input(self):
        self.write("in", FRAME * 2)
        self.write("cut", FRAME[:100])
        self.write("out", b"precious" * 999)
        self.shell(f"yuvgpu convert cut {RAW} -o out", status=2)
        self.assertEqual(self.read("out"), b"precious" * 999)
        with open(self.dir / "out", "rb") as earlier:
            self.shell(f"yuvgpu convert in {RAW} -o out")
            self.assertEqual(earlier.read(), b"precious" * 999)
        self.assertEqual(self.read("out"), FRAME * 2)

        self.shell("ln in linked; ln out also-out; mkdir folder")
        for output in ("in", "./in", "folder/../in", "linked", "- >> in"):
            self.shell(f"yuvgpu convert in {RAW} -o {output}", status=2, says="would destroy it")
        self.shell(f"yuvgpu convert - {RAW} -o in < in", status=2, says="would destroy it")
        self.shell(f"yuvgpu convert in {RAW} --frames 1 -o out")
        self.assertEqual((self.read("in"), self.read("also-out")), (FRAME * 2, FRAME))
        self.assertEqual(sorted(os.listdir(self.dir)), ["also-out", "cut", "folder", "in", "linked", "out"])

    def test_ctrl_c_while_the_input_is_silent_leaves_whole_frames(self):
        job = self.start("yuvgpu", "convert", "-", *RAW.split(), "-o", "out", stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
        job.stdin.write(FRAME * 99 + FRAME[:5])
        self.wait_until(lambda: (self.dir / "out").exists())
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(60), 1)
        self.assertIn(b"interrupted", job.stderr.read())
        self.assertEqual(self.read("out"), FRAME * max(len(self.read("out")) // len(FRAME), 1))

    def test_ctrl_c_while_the_output_is_not_being_read(self):
        job = self.start("yuvgpu", *"pattern --format NV12 --size 1280x720 --frames 999 -o -".split(), stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
        job.stdout.read(1)
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(60), 1)
        self.assertIn(b"interrupted while waiting for its reader", job.stderr.read())
