"""Runs inside the guest, with an emulated webcam on the kernel's uvcvideo driver, and with v4l2loopback."""

import os
import subprocess
import time

from harness import ROOT, ToolTest
from screen import ScreenTest

CLIP = ROOT / "build/release/guest/webcam.mjpeg"  # Of one still picture. tests/guest/run makes it.
LOOPBACK = "/dev/video21"


class WithWebcam(ToolTest):
    def plug(self):
        self.webcam = self.start(ROOT / "tests/guest/usb-camera", CLIP, stdout=subprocess.PIPE, text=True)
        self.node = self.webcam.stdout.readline().strip()
        self.addCleanup(self.unplug)

    def unplug(self):
        self.webcam.kill()
        deadline = time.monotonic() + 60
        while os.path.exists(self.node):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)

    def setUp(self):
        super().setUp()
        self.plug()


class Webcam(WithWebcam):
    def capture(self, words="", **how):
        return self.json(f"yuvgpu capture {self.node} --backend cpu --frames 3 --crop 0,0,64,16 -o out.raw {words}", **how)

    def test_modes_and_rates(self):
        listed = self.shell("yuvgpu devices", env={"VK_ICD_FILENAMES": "/dev/null", "__EGL_VENDOR_LIBRARY_DIRS": "/dev/null"}).decode()
        self.assertRegex(listed, r"Emulated webcam.*metadata at /dev/video3")
        self.assertRegex(listed, r"MJPG\n +640x360 at 30, 15 fps")
        self.assertNotRegex(listed, "(?m)^/dev/video3")

        report = self.capture()
        self.assertEqual((report["format"], report["fps"], report["damaged"]), ("MJPG", 30, 0))
        self.assertTrue(0 < report["latency_ms"] <= report["max_latency_ms"] < 20000)
        self.shell(f"yuvgpu check {CLIP} --crop 0,0,64,16 --against out.raw --tolerance 0.51")
        self.assertEqual(self.capture("--fps 17", says="the nearest rate to 17 is 15")["fps"], 15)
        self.assertEqual(self.capture()["fps"], 15)
        report = self.capture("--fps 30 --save-yuv out.yuv", says="--format MJPG --size 640x360 --fps 30 is faster")
        self.assertEqual((report["format"], report["fps"]), ("YUYV", 5))

    def test_a_photo_warms_up(self):
        for words, is_first in (("", False), ("--skip 0", True), ("--skip 7", False)):
            self.shell(f"yuvgpu capture {self.node} --backend cpu --format YUYV --size 160x120 -o photo.png --save-yuv photo.yuv {words}")
            self.assertEqual(self.read("photo.yuv")[0] < 16 + 3, is_first, words)

    def test_m420_with_no_copy(self):
        for backend in ("vulkan", "gles"):
            report = self.json(f"yuvgpu capture {self.node} --format M420 --backend {backend} --import dmabuf --frames 2 -o out.raw --save-yuv out.yuv")
            self.assertEqual((report["format"], report["bytes_copied"]), ("M420", 0))
            first = self.read("out.yuv")[0] - 16
            planar = bytes([16 + (x + 2 * y + first) % 220 for y in range(120) for x in range(160)]
                           + [64 + x for _ in range(60) for x in range(80)] + [64 + y for y in range(60) for _ in range(80)])
            self.shell("yuvgpu check - --format YUV420 --size 160x120 --frames 1 --against out.raw --tolerance 0.51", stdin=planar)


class Windows(ScreenTest, WithWebcam):
    def test_the_viewer_waits_for_an_unplugged_camera_and_changes_its_mode(self):
        self.open_window("yuvgpu-view", self.node, "--backend", "vulkan", "--format", "YUYV", "--size", "160x120", "--fps", "5", "--quiet", debug={})
        self.wait_for_title("ms delay")
        self.unplug()
        self.wait_for_title("unplugged")
        self.plug()
        self.wait_for_title("fps")
        self.assertIn("YUYV 160x120", self.xdotool("getwindowname"))
        self.press("space", "i")
        self.wait_for("the panel", lambda: self.screenshot(1, 1, 700, 10) == bytes([52, 57, 66]))
        self.click(600, 18)
        self.click(600, 45)
        self.wait_for_title("YUV422M 640x360")
        self.close_window()

    def test_libcamera_to_a_window(self):
        # libcamera passes over a device that udev has no record of, and the guest runs no udev.
        self.shell("mkdir -p /run/udev/data; for node in /dev/media* /dev/video*; do echo I:1 > /run/udev/data/c$(stat -c %Hr:%Lr $node); done")
        self.open_window("sample-libcamera-window", "2", debug={"LIBCAMERA_LOG_LEVELS": "*:FATAL"})
        self.assertRegex(self.window.stdout.read(), b"YUYV shown by dmabuf")
        self.assertEqual(self.window.wait(), 0)


class VirtualCamera(ToolTest):
    def feed(self, *command):
        feeder = subprocess.Popen(command, cwd=self.dir, stdin=subprocess.DEVNULL)
        self.addCleanup(lambda: (feeder.kill(), feeder.wait()))
        while b"Video Capture" not in self.shell(f"v4l2-ctl -d {LOOPBACK} --info"):
            self.assertIsNone(feeder.poll())
            time.sleep(0.5)

    def test_ffmpeg_feeds_it(self):
        self.shell(f"yuvgpu capture {LOOPBACK} --backend cpu -o x.png", 3, "nothing is feeding")
        self.shell("yuvgpu pattern --format YUV420 --size 64x32 --kind noise --frames 5 -o clip.y4m")
        self.feed("ffmpeg", "-v", "error", "-re", "-stream_loop", "-1", "-i", "clip.y4m", "-f", "v4l2", LOOPBACK)
        report = self.json(f"yuvgpu capture {LOOPBACK} --backend cpu --frames 10 -o out.raw --save-yuv out.yuv")
        self.assertIn("overwrites", report["import_reason"])
        self.shell("yuvgpu check out.yuv --format YUV420 --size 64x32 --against out.raw --tolerance 0.51")
        self.assertIn(self.read("out.yuv")[-3072:], self.read("clip.y4m"))
        self.shell(f"yuvgpu capture {LOOPBACK} --backend cpu --frames 2 -o %d.raw --save-yuv %d.yuv")
        self.shell("yuvgpu check 1.yuv --format YUV420 --size 64x32 --against 1.raw --tolerance 0.51")
