"""The Windows programs beside the Linux ones, and what only they do."""

import os
import subprocess
import time

from harness import ROOT, ToolTest

LINUX_TOOL = ROOT / "build/release/bin/yuvgpu"


class Tool(ToolTest):
    def test_the_pixels_are_those_of_linux(self):
        for name, layout in [("a.y4m", "YUV420"), ("b.y4m", "YUV422P10"), ("c.yuv", "YUV410")]:
            pattern = f"pattern --format {layout} --size 130x74 --kind noise --frames 3"
            self.shell(f"{LINUX_TOOL} {pattern} -o {name}; yuvgpu {pattern} -o ours-{name}; cmp {name} ours-{name}")
        self.shell(f"{LINUX_TOOL} convert a.y4m -o d.jpg; {LINUX_TOOL} convert a.y4m -o e.png")
        for command in ["convert a.y4m", "convert b.y4m --to rgba16 --rotate 90", "convert c.yuv --format YUV410 --size 130x74 --filter bicubic", "convert d.jpg",
                        "convert a.y4m --scale 61x33 --scaler lanczos", "convert a.y4m --field-order tff --deinterlace adaptive",
                        "convert b.y4m --transfer pq --primaries bt2020 --to-transfer srgb", "to-yuv e.png --format NV12", "tensor a.y4m --scale 32x32"]:
            for backend in ("vulkan", "gl", "simd", "cpu"):
                with self.subTest(f"{command} on {backend}"):
                    words = f"{command} --backend {backend} -o -"
                    self.assertTrue(self.shell(f"yuvgpu {words}") == self.shell(f"{LINUX_TOOL} {words}"))

    def test_what_is_unsupported_says_so(self):
        self.shell("yuvgpu pattern --format YUV420 --size 16x16 -o a.y4m; yuvgpu convert a.y4m -o a.png")
        self.shell("yuvgpu capture /dev/video0 -o photo.png", status=3, says="capture is unsupported on this system")
        self.shell("yuvgpu to-yuv a.png --format YUYV -o /dev/video9", status=3, says="unsupported on this system")
        self.shell("yuvgpu convert a.y4m --backend gles -o b.png", status=3, says="OpenGL ES is unsupported on this system")
        self.assertIn(b"DMA-BUFs are unsupported on this system", self.shell("yuvgpu selftest --backend vulkan --only import", status=1))

    def test_the_null_device_and_names_that_differ_in_case(self):
        self.shell("yuvgpu pattern --format YUV420 --size 16x16 --frames 2 -o a.y4m; yuvgpu convert a.y4m -o NUL; yuvgpu tensor a.y4m -o nul")
        self.shell(r"yuvgpu pattern --format GREY --size 4x4 -o b.raw; yuvgpu convert b.raw --format GREY --size 4x4 -o '.\B.RAW'", status=2, says="would destroy it")
        self.assertEqual(sorted(os.listdir(self.dir)), ["a.y4m", "b.raw"])

    def test_windows_own_pipes(self):
        tool = rf"Z:{ROOT}\build\windows\bin\yuvgpu.exe".replace("/", "\\")
        pattern = "pattern --format NV12 --size 640x360 --kind noise --frames 9 -o -"
        convert = "convert - --format NV12 --size 640x360 --backend simd -o -"
        self.write("job.bat", f"@{tool} {pattern} | {tool} {convert} > out\r\n".encode())
        self.shell("$WINE cmd /c job.bat")
        self.assertTrue(self.read("out") == self.shell(f"{LINUX_TOOL} {pattern} | {LINUX_TOOL} {convert}"))


class Windows(ToolTest):
    def screen(self, width, height):
        """RGB, from the corner of the one window."""
        place = self.shell("xdotool search --onlyvisible --name yuvgpu getwindowgeometry --shell || true").decode()
        corner = dict(line.split("=") for line in place.split())
        if not corner:
            return b""
        grab = f"-f x11grab -draw_mouse 0 -window_id {corner['WINDOW']} -video_size {width}x{height} -i $DISPLAY"
        return self.shell(f"ffmpeg -v quiet {grab} -frames 1 -pix_fmt rgb24 -f rawvideo - || true")

    def wait_for(self, what, condition):
        deadline = time.monotonic() + 120
        while not condition():
            self.assertLess(time.monotonic(), deadline, f"{what} never came")
            time.sleep(0.2)

    def test_the_viewer_shows_a_clip_and_steps_through_it(self):
        self.shell("yuvgpu pattern -o клип.y4m --format YUV420 --size 192x128 --kind noise --frames 2; xdotool mousemove 799 599")
        frames = [self.shell(f"{LINUX_TOOL} convert клип.y4m --start {number} --frames 1 --to rgb8 --backend cpu -o -") for number in (0, 1)]

        def shows(frame):
            seen = self.screen(192, 128)
            return len(seen) == len(frame) and max(abs(a - b) for a, b in zip(seen, frame)) <= 1

        for backend in ("vulkan", "gl"):
            with self.subTest(backend):
                viewer = self.start("yuvgpu-view", "клип.y4m", "--paused", "--quiet", "--backend", backend, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                self.wait_for("the first frame", lambda: shows(frames[0]))
                self.shell("xdotool search --onlyvisible --name yuvgpu windowfocus --sync key --window 0 End")
                self.wait_for("the last frame", lambda: shows(frames[1]))
                self.shell("xdotool key q")
                self.assertEqual((viewer.wait(60), viewer.stdout.read()), (0, b""))

    def test_the_samples_draw(self):
        for sample in ("sample-gl-quad", "sample-vulkan-quad"):
            with self.subTest(sample):
                window = self.start(sample, stdout=subprocess.DEVNULL)
                self.wait_for("a picture of many colours", lambda: len(set(self.screen(640, 400))) > 50)
                window.kill()
                self.wait_for("its end", lambda: self.screen(1, 1) == b"")
