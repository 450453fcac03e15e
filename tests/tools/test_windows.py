import signal
import subprocess

from screen import ScreenTest

SIZE = (96, 64)
BARS = [(191, 191, 191), (191, 191, 0), (0, 191, 191), (0, 191, 0), (191, 0, 191), (191, 0, 0), (0, 0, 191), (0, 0, 0)]


class Quads(ScreenTest):
    def near(self, x, y, colour):
        return all(abs(a - b) <= 2 for a, b in zip(self.screenshot(1, 1, x, y), colour))

    def check_sample(self, program):
        self.open_window(program, "--still")
        self.wait_for("the bars", lambda: all(self.near(105 + 61 * i, 150, bar) for i, bar in enumerate(BARS)))
        self.assertTrue(self.near(5, 5, (51, 51, 102)), "the host's background")
        self.assertTrue(self.near(335, 310, (136, 136, 136)), "the grey scale is at the bottom, with gamma applied once")
        self.close_window(-signal.SIGTERM)
        self.open_window(program)
        self.wait_for("the quad", lambda: self.near(5, 5, (51, 51, 102)))
        self.wait_for("it turn", lambda: self.near(105, 200, (51, 51, 102)) and self.near(535, 200, (51, 51, 102)))
        self.close_window(-signal.SIGTERM)

    def test_vulkan(self):
        self.check_sample("sample-vulkan-quad")

    def test_gl(self):
        self.check_sample("sample-gl-quad")


class Viewer(ScreenTest):
    def setUp(self):
        super().setUp()
        self.shell("yuvgpu pattern -o clip.y4m --format YUV420 --size 96x64 --kind noise --frames 3")

    def check_keys(self, backend):
        self.open_window("yuvgpu-view", "clip.y4m", "--paused", "--quiet", "--backend", backend)
        self.wait_for_picture("clip.y4m", SIZE)
        self.wait_for_title("YUV420 96x64 | paused at 0 | 0 dropped | copy")
        self.press("period", "s", "m", "r", "f", "f")
        changed = "clip.y4m --start 1 --siting left --matrix bt709 --range full --filter bicubic"
        self.wait_for_picture(changed, SIZE)
        self.press("p")
        self.wait_for("a PNG", (self.dir / "yuvgpu-0000.png").exists)
        self.shell(f"yuvgpu check {changed} --against yuvgpu-0000.png --tolerance 0.51")
        self.assertEqual(self.window.stdout.readline(), b"saved yuvgpu-0000.png\n")

        self.xdotool("windowsize 296 64")
        self.wait_for_picture(changed, SIZE, left=100)
        self.assertEqual(self.screenshot(100, 64), bytes(100 * 64 * 3))
        middle = self.screenshot(1, 1, 148, 32)
        self.press("plus", "plus", "plus", "plus")
        self.wait_for("one pixel as 8x8", lambda: self.screenshot(8, 8, 144, 32) == middle * 64)
        self.press("0", "space")
        self.wait_for_picture(changed + " --start 2", SIZE, left=100)
        self.press("q")
        self.assertEqual(self.window.wait(60), 0)
        self.close_window()

    def test_vulkan(self):
        self.check_keys("vulkan")

    def test_gl(self):
        self.check_keys("gl")

    def test_a_pipe_that_stays_open_on_gles(self):
        self.open_window("yuvgpu-view", "-", "--quiet", "--backend", "gles", stdin=subprocess.PIPE, bufsize=0)
        self.window.stdin.write(self.read("clip.y4m"))
        self.wait_for_picture("clip.y4m --start 2", SIZE)
        self.close_window()

    def test_errors(self):
        self.shell("yuvgpu-view clip.y4m", 3, "cannot open a window", env={"DISPLAY": ""})
        self.shell("yuvgpu-view /dev/null", 3, "not a camera")
        self.shell("head -c 99 clip.y4m | yuvgpu-view -", 2, "cut short")
