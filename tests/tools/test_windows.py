import os
import shutil
import signal

from harness import BIN, ROOT, turned
from screen import ScreenTest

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


class Toolkits(ScreenTest):
    def check_sample(self, program, scale_variable):
        if not shutil.which(program, path=BIN):
            self.assertNotIn("CI", os.environ, f"{program} was not built")
            self.skipTest(f"{program} was not built, because its toolkit is not installed")
        for scale in (1, 2):
            # The clip is as high as the window is in real pixels, so a viewport in logical pixels would not match it.
            width, height = 240 * scale, 180 * scale
            card = f"--format NV12 --size {width}x{height}"
            self.shell(f"yuvgpu pattern {card} --kind siting -o card.yuv")
            environment = {scale_variable: str(scale), "XDG_RUNTIME_DIR": str(self.dir), "GTK_A11Y": "none", "GTK_CSD": "0"}
            self.open_window(program, "card.yuv", "NV12", str(width), str(height), debug=environment)
            self.wait_for_picture(f"card.yuv {card}", (width, height), tolerance=3, left=40 * scale)
            self.assertEqual(set(self.screenshot(40 * scale, height)), {0}, "the bar on the left is black")
            self.close_window(-signal.SIGTERM)

    def test_qt(self):
        self.check_sample("sample-qt-widget", "QT_SCALE_FACTOR")

    def test_gtk(self):
        self.check_sample("sample-gtk-area", "GDK_SCALE")


class Players(ScreenTest):
    def test_ffmpeg_into_sdl_on_gl_3_3(self):
        # Drawing enlarges the planes and not the RGB, so only a soft picture that stays within range can be compared.
        encode = "ffmpeg -v error -f lavfi -i testsrc2=s={},hue=s=0.3,gblur=sigma=3 -frames 3 -pix_fmt {} -c:v libx264 -f h264 -"
        self.shell(f"{encode.format('96x64', 'yuv420p')} > first.h264; {encode.format('48x32', 'yuv422p10le')} > second.h264")
        self.shell("cat first.h264 second.h264 > both.h264; ffmpeg -v error -i second.h264 -strict -1 second.y4m")
        old = {"MESA_GL_VERSION_OVERRIDE": "3.3", "MESA_GLSL_VERSION_OVERRIDE": "330", "MESA_DEBUG": "1", "XDG_RUNTIME_DIR": str(self.dir)}
        self.open_window("sample-ffmpeg-player", "both.h264", "--hold", debug=old)
        self.wait_for_picture("second.y4m --start 2 --scale 96x64 --quality display", (96, 64), tolerance=3)
        self.close_window()
        self.assertLess((ROOT / "samples/ffmpeg_player.cpp").read_text().count("\n"), 120)

    def test_ffmpeg_shows_a_portrait_video_upright(self):
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=96x96 -frames 1 -pix_fmt yuv420p -c:v libx264 plain.mp4")
        self.write("phone.mp4", turned(self.read("plain.mp4")))
        self.open_window("sample-ffmpeg-player", "phone.mp4", "--hold")
        self.wait_for_picture("plain.mp4 --rotate 270", (96, 96), tolerance=3)
        self.close_window()

    def test_gstreamer_into_vulkan(self):
        source = "videotestsrc pattern=smpte {} ! video/x-raw,format=Y444,width=640,height=360"
        self.shell(f"gst-launch-1.0 -q {source.format('num-buffers=1')} ! filesink location=bars.yuv")
        self.open_window("sample-gstreamer-vulkan", source.format("is-live=true"))
        self.wait_for_picture("bars.yuv --format gst:Y444 --size 640x360 --crop 0,0,640,250", (640, 250))
        self.assertEqual(self.window.stdout.readline(), b"shown by copy\n")
        self.close_window(-signal.SIGTERM)


class VideoWall(ScreenTest):
    """Nine sources make three rows of three tiles, each 256x144."""

    BACKGROUND = (51, 51, 51)
    RED, BLUE = (255, 0, 0), (0, 0, 255)

    def make_clip(self, name, source, encoding):
        self.shell(f"ffmpeg -v error -f lavfi -i '{source}' {encoding} {name}")

    def make_still(self, name, size, hue, encoding):
        # Drawing scales the planes and not the RGB, so only a soft picture that stays within range can be compared.
        self.make_clip(name, f"testsrc2=s=128x72,hue=s=0.1:h={hue},gblur=sigma=3,scale={size},setsar=1", "-frames 1 " + encoding)

    def make_red_then_blue(self, name, rate):
        pair = f"color=red:s=64x36:r={rate},drawbox=color=blue:t=fill:enable=n"
        self.make_clip(name, pair, "-frames 2 -pix_fmt yuv420p -c:v libx264 -qp 0")

    def has_colour(self, x, y, colour):
        return all(abs(a - b) <= 3 for a, b in zip(self.screenshot(1, 1, x, y), colour))

    def check_wall(self, backend):
        self.make_still("same.mp4", "256x144", 0, "-pix_fmt yuv420p -c:v libx264")
        self.make_still("small.mkv", "128x72", 90, "-pix_fmt yuv422p10le -c:v ffv1")
        self.make_still("large.avi", "512x288", 180, "-pix_fmt yuyv422 -c:v rawvideo")
        self.make_still("square.mkv", "144x144", 270, "-pix_fmt yuv444p -c:v ffv1")
        self.make_red_then_blue("quick.mp4", "3")
        self.make_red_then_blue("slow.mp4", "1/1000")
        # FFmpeg 7.1 takes the transfer function from the filter, and 5.1 from the option.
        self.make_clip("log.mkv", "testsrc2=s=64x36,setparams=color_trc=log100", "-frames 1 -pix_fmt yuv420p -color_trc log100 -c:v ffv1")
        os.mkfifo(self.dir / "silent")
        playing = ["same.mp4", "small.mkv", "large.avi", "square.mkv", "quick.mp4", "slow.mp4"]
        self.open_window("sample-video-wall", "--backend", backend, *playing, "missing.mp4", "log.mkv", "silent")

        self.wait_for_picture("same.mp4", (256, 144), tolerance=3)
        self.wait_for_picture("small.mkv --scale 256x144 --quality display", (256, 144), tolerance=3, left=256)
        self.wait_for_picture("large.avi --scale 256x144 --quality display", (256, 144), tolerance=3, left=512)
        self.wait_for_picture("square.mkv", (144, 144), tolerance=3, left=56, top=144)
        self.assertEqual(self.screenshot(56, 144, 0, 144), bytes(self.BACKGROUND) * 56 * 144, "a bar")
        self.wait_for("the slow clip", lambda: self.has_colour(640, 216, self.RED))
        for colour in (self.BLUE, self.RED, self.BLUE):
            self.wait_for("the quick clip loop", lambda colour=colour: self.has_colour(384, 216, colour))
            self.assertTrue(self.has_colour(640, 216, self.RED), "the slow clip is still at its first frame")
        self.assertEqual(self.screenshot(768, 144, 0, 288), bytes(self.BACKGROUND) * 768 * 144, "three tiles with no picture")

        self.xdotool("windowsize 384 216")
        self.wait_for_picture("small.mkv", (128, 72), tolerance=3, left=128)
        self.assertTrue(self.has_colour(320, 108, self.RED), "the slow clip is drawn again with no new frame")

        self.window.terminate()
        lines = self.window.stdout.read().decode().splitlines()
        said = dict(line.split(": ", 1) for line in lines)
        self.assertEqual(len(lines), 8, lines)
        for name in playing:
            self.assertRegex(said[name], "^shown by copy")
        self.assertIn("No such file", said["missing.mp4"])
        self.assertIn("transfer", said["log.mkv"])

    def test_vulkan(self):
        self.check_wall("vulkan")

    def test_gl(self):
        self.check_wall("gl")

    def test_gl_falls_back_from_egl(self):
        self.make_red_then_blue("slow.mp4", "1/1000")
        self.open_window("sample-video-wall", "--backend", "gl", "slow.mp4", debug={"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"})
        self.wait_for("the clip", lambda: self.has_colour(384, 216, self.RED))
        self.assertIn(b"trying without EGL", self.window.stdout.readline())
