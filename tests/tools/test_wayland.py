"""The viewer under Weston, with no X display that it could fall back on."""

import os
import subprocess
import time

from harness import ROOT
from screen import DEBUG, ScreenTest

GREEN = (0, 255, 0)
BLUE = (0, 0, 255)

WESTON_INI = """
[shell]
panel-position=none
background-color=0xff402020
startup-animation=none
close-animation=none
locking=false
[input-method]
path=
"""


class WestonTest(ScreenTest):
    screen = "640x480"

    def setUp(self):
        super().setUp()
        # Empty where the system's GLFW has Wayland.
        self.glfw_folder = self.shell(f"{ROOT}/tests/tools/wayland-glfw").decode().strip()
        self.wayland = {"WAYLAND_DISPLAY": "weston", "XDG_RUNTIME_DIR": str(self.dir), "DISPLAY": ""}
        self.shell("yuvgpu pattern -o noise.y4m --format YUV420 --size 640x480 --kind noise --frames 2")
        green_then_blue = "color=lime:s=160x120,format=yuv444p,drawbox=color=blue:t=fill:enable=n"
        self.shell(f"ffmpeg -v error -f lavfi -i {green_then_blue} -frames 2 flat.y4m")

    def start_weston(self, backend, scale=1):
        self.write("weston.ini", WESTON_INI.encode())
        command = ["weston", f"--backend={backend}-backend.so", "--use-pixman", "--debug", "--socket=weston", "--idle-time=0",
                   f"--config={self.dir}/weston.ini", f"--width={640 // scale}", f"--height={480 // scale}", f"--scale={scale}"]
        with open(self.dir / "weston.log", "wb") as log:
            weston = subprocess.Popen(command, env={**os.environ, **self.display}, stdout=log, stderr=log)
        self.addCleanup(lambda: (weston.terminate(), weston.wait()))
        while not (self.dir / "weston").exists():
            self.assertIsNone(weston.poll(), self.read("weston.log").decode())
            time.sleep(0.05)

    def view(self, words):
        libraries = ":".join(filter(None, [self.glfw_folder, os.environ.get("LD_LIBRARY_PATH")]))
        self.window = self.start("yuvgpu-view", "--paused", "--quiet", *words.split(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                 env={**os.environ, **DEBUG, **self.wayland, "LD_LIBRARY_PATH": libraries})


class WithKeyboardAndPointer(WestonTest):
    """Weston runs in a window that fills the X screen, so xdotool types into it."""

    def press(self, *keys):
        self.point("mousemove 639 0 sleep 0.1 key", *keys)  # With no window manager, keys go to the window under the pointer.

    def wait_for_pixels(self, colour, number):
        self.wait_for(f"{number} pixels of {colour}", lambda: self.count(colour, 640, 480, tolerance=2) == number)

    def check_window(self, backend):
        self.start_weston("x11")
        self.view(f"flat.y4m --backend {backend}")
        self.wait_for_pixels(GREEN, 160 * 120)
        self.press("period", "F11")
        self.wait_for_pixels(BLUE, 640 * 480)
        self.press("Escape")
        self.wait_for_pixels(BLUE, 160 * 120)
        self.press("q")
        self.assertEqual(self.window.wait(60), 0)
        self.close_window()

    def test_vulkan(self):
        self.check_window("vulkan")

    def test_gl(self):
        self.check_window("gl")

    def test_a_screen_of_scale_2_gets_real_pixels_and_larger_text(self):
        self.start_weston("x11", scale=2)
        self.view("noise.y4m --backend gles --fullscreen")
        self.wait_for_picture("noise.y4m", (640, 480))
        # Weston may miss where the pointer starts, and then only follows its moves. The corner brings the two together.
        self.point("mousemove 638 478 sleep 0.2 mousemove 0 0 sleep 0.2")
        # The status line is 17 pixels high at scale 1, and would not reach up to here.
        self.point("mousemove 600 100 sleep 0.2 mousemove 630 452 sleep 0.2 click 1")
        self.wait_for_picture("noise.y4m --start 1 --crop 0,0,640,80", (640, 80))
        self.close_window()


class Headless(WestonTest):
    """This Weston has no seat, and so no keyboard and no pointer."""

    def setUp(self):
        super().setUp()
        self.start_weston("headless")

    def screenshot(self, width, height, left=0, top=0):
        take = "rm -f wayland-screenshot*; weston-screenshooter"
        return self.shell(f"{take} && ffmpeg -v error -i wayland-screenshot* -vf crop={width}:{height}:{left}:{top} -pix_fmt rgb24 -f rawvideo -",
                          env=self.wayland)

    def test_it_shows_the_picture_or_says_what_glfw_needs(self):
        glfw_needs_seat = self.shell("pkg-config --modversion glfw3").strip() in (b"3.4", b"3.4.0")
        if glfw_needs_seat:
            self.shell("yuvgpu-view noise.y4m", 3, "the Wayland compositor has no seat", env=self.wayland)
            return
        for backend in ("vulkan", "gles"):
            self.view(f"noise.y4m --backend {backend} --fullscreen")
            self.wait_for_picture("noise.y4m", (640, 480))
            self.close_window()

    def test_an_x_display_is_used_where_glfw_cannot_use_the_compositor(self):
        self.open_window("yuvgpu-view", "flat.y4m", "--paused", "--quiet", "--backend", "gles", debug={"WAYLAND_DISPLAY": "weston"})
        self.wait_for_title("paused at 0")
        self.close_window()

    def test_a_glfw_for_the_other_desktop_is_explained_once(self):
        if not self.glfw_folder:
            # With both platforms there is nothing to install.
            self.shell("yuvgpu-view flat.y4m", 3, "cannot open a window", env={**self.wayland, "WAYLAND_DISPLAY": "absent"})
            self.assertNotIn("Install", self.stderr)
            return
        self.shell("yuvgpu-view flat.y4m", 3, "(libglfw3-wayland on Debian 12)", env=self.wayland)
        self.assertEqual(self.stderr.count("cannot open a window"), 1)
        on_x11 = {**self.display, "WAYLAND_DISPLAY": "absent", "LD_LIBRARY_PATH": self.glfw_folder}
        self.shell("yuvgpu-view flat.y4m", 3, "(libglfw3 on Debian 12)", env=on_x11)
