"""A virtual X screen to run windows on and take screenshots of."""

import collections
import os
import pathlib
import struct
import subprocess
import tempfile
import time

from harness import ToolTest, png

# Either makes the driver print what it has to complain of.
DEBUG = {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation", "MESA_DEBUG": "1",
         "VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT"}


class ScreenTest(ToolTest):
    screen = "800x600"

    def setUp(self):
        super().setUp()
        server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolock", "-nolisten", "unix", "-nocursor", "-noreset", "-screen", "0", self.screen + "x24",
                                   "-fbdir", self.dir], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(lambda: (server.terminate(), server.communicate()))
        # GLFW 3.4 looks for Wayland first, and complains if it has no folder to look in.
        self.display = {"DISPLAY": ":" + server.stdout.readline().decode().strip(), "XDG_RUNTIME_DIR": str(self.dir)}
        self.point("mousemove 9999 9999")  # Out of every window's way.

    def open_window(self, *command, debug=DEBUG, **how):
        self.window = self.start(*command, env={**os.environ, **debug, **self.display}, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **how)

    def xdotool(self, words):
        return self.shell(f"xdotool search --onlyvisible --name yuvgpu {words} || true", env=self.display).decode()

    def press(self, *keys):
        self.xdotool("windowfocus --sync key --window 0 " + " ".join(keys))

    def point(self, *words):
        self.shell("xdotool " + " ".join(map(str, words)), env=self.display)

    def click(self, x, y):
        self.point("mousemove", x, y, "click 1")

    def wait_for_colour(self, x, y, colour):
        self.wait_for(f"{colour} at {x},{y}", lambda: tuple(self.screenshot(1, 1, x, y)) == colour)

    def close_window(self, status=0):
        """Nothing may have been printed."""
        self.window.terminate()
        self.assertEqual(self.window.stdout.read().decode(), "")
        self.assertEqual(self.window.wait(), status)

    def screenshot(self, width, height, left=0, top=0):
        """RGB. With no window manager, a window is at the screen's corner."""
        xwd = self.read("Xvfb_screen0")
        header = struct.unpack(">25I", xwd[:100])
        start, stride = header[0] + 12 * header[19], header[12]
        bgrx = b"".join(xwd[at : at + 4 * width] for at in range(start + top * stride + 4 * left, start + (top + height) * stride, stride))
        rgb = bytearray(3 * width * height)
        rgb[0::3], rgb[1::3], rgb[2::3] = bgrx[2::4], bgrx[1::4], bgrx[0::4]
        return bytes(rgb)

    def count(self, colour, *area, tolerance=0):
        """The pixels of this colour in a screenshot."""
        rgb = self.screenshot(*area)
        found = collections.Counter(zip(rgb[0::3], rgb[1::3], rgb[2::3]))
        return sum(number for other, number in found.items() if all(abs(a - b) <= tolerance for a, b in zip(other, colour)))

    def keep_screenshot(self):
        size = [int(side) for side in self.screen.split("x")]
        path = pathlib.Path(tempfile.gettempdir()) / f"{self.id()}.png"
        path.write_bytes(png(*size, self.screenshot(*size)))
        return path

    def wait_for(self, what, condition, seconds=400 if "YUVGPU_TEST_IMPORTS" in os.environ else 120):
        start = time.monotonic()
        while not condition():
            if self.window.poll() is not None:
                self.fail(f"the program ended before {what}: {self.window.stdout.read().decode()}")
            if time.monotonic() - start > seconds:
                self.fail(f"never saw {what}; the screen is in {self.keep_screenshot()}")
            time.sleep(min(3, 0.1 + (time.monotonic() - start) / 10))  # Leave a slow machine to its work.

    def wait_for_picture(self, source, size, tolerance=0.51, **where):
        """Until the screen is within the promise of the reference for `source`, which is an input and options."""
        reference = memoryview(self.shell(f"yuvgpu convert {source} --frames 1 --backend cpu --to rgb8 -o -"))
        shots = []

        def is_near():
            shots[:] = [self.screenshot(*size, **where)]
            return all(abs(a - b) <= max(1, tolerance) for a, b in zip(shots[0], reference))

        self.wait_for(source, is_near)
        self.shell(f"yuvgpu check {source} --against - --to rgb8 --tolerance {tolerance}", stdin=shots[0])

    def wait_for_title(self, words):
        self.wait_for(f"'{words}' in the title", lambda: words in self.xdotool("getwindowname"))
