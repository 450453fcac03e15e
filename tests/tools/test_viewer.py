import os
import re
import subprocess

from harness import PQ, turned
from screen import ScreenTest

SIZE = (96, 64)
CHROMA_MARK = (255, 170, 60)
DARK_SQUARE, LIGHT_SQUARE = 102, 153


class Viewer(ScreenTest):
    def setUp(self):
        super().setUp()
        self.shell("yuvgpu pattern -o clip.y4m --format YUV420 --size 96x64 --kind noise --frames 3")

    def view(self, words):
        self.open_window("yuvgpu-view", "--paused", "--quiet", *words.split())
        self.wait_for_title("paused at 0")

    def command(self):
        self.press("c")
        return next(line for line in self.window.stdout if line.startswith(b"yuvgpu convert")).decode()

    def check_keys(self, backend):
        self.view(f"clip.y4m --backend {backend}")
        self.wait_for_picture("clip.y4m", SIZE)
        self.wait_for_title("clip.y4m | 00:00:00.000 | YUV420 96x64 | paused at 0 | 0 dropped | copy")
        self.press("period", "s", "m", "r", "f", "f")
        changed = "clip.y4m --start 1 --siting left --matrix bt709 --range full --filter bicubic"
        self.wait_for_picture(changed, SIZE)

        self.xdotool("windowsize 296 64")
        self.wait_for_picture(changed, SIZE, left=100)
        self.assertEqual(self.screenshot(100, 64), bytes(100 * 64 * 3))
        middle = self.screenshot(1, 1, 148, 32)
        self.press("plus", "plus", "plus")
        self.wait_for("one pixel as 8x8", lambda: self.screenshot(8, 8, 148, 32) == middle * 64)
        self.press("0", "space")
        self.wait_for_picture(changed + " --start 2", SIZE, left=100)
        self.press("p")
        self.assertEqual(self.window.stdout.readline(), b"saved yuvgpu-0000.png\n")
        self.shell(f"yuvgpu check {changed} --start 2 --against yuvgpu-0000.png --tolerance 0.51")

        self.press("h")
        self.wait_for("the keys", lambda: max(self.screenshot(1, 400, 95, 80)) < 45 and "760x560" in self.xdotool("getwindowgeometry"))
        self.press("Escape", "q")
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

    def test_the_fragment_stage_scales_and_honours_pixel_aspect(self):
        self.write("wide.y4m", self.read("clip.y4m").replace(b"A1:1", b"A2:1", 1))
        self.view("wide.y4m --backend gles --stage fragment --quality exact")
        self.assertIn("192x64", self.xdotool("getwindowgeometry"))
        self.xdotool("windowsize 96 32")
        self.wait_for_picture("clip.y4m --scale 96x32", (96, 32), tolerance=0.55)
        self.close_window()

    def test_a_video_is_shown_upright_and_tone_mapped_until_a_key_turns_that_off(self):
        self.shell(f"ffmpeg -v error -f lavfi -i testsrc2=s=64x96 -frames 3 {PQ} -c:v libx264 plain.mp4")
        self.write("hdr.mp4", turned(self.read("plain.mp4")))
        self.view("hdr.mp4 --backend vulkan")
        self.wait_for_title("pq bt2020 tone-mapped to sRGB")
        self.press("End")
        self.wait_for_picture("plain.mp4 --start 2 --rotate 270 --to-transfer srgb", (96, 64), tolerance=0.6)
        self.press("t")
        self.wait_for_picture("plain.mp4 --start 2 --rotate 270", (96, 64))
        self.close_window()

    def test_an_interlaced_clip_is_deinterlaced_and_ends_on_its_second_field(self):
        self.write("fields.y4m", self.read("clip.y4m").replace(b" Ip ", b" Ib ", 1))
        pictures = self.shell("yuvgpu convert fields.y4m --deinterlace adaptive --field-rate --to rgb8 --backend cpu -o -")
        length = len(pictures) // 6

        def shows(number):
            return all(abs(a - b) <= 1 for a, b in zip(self.screenshot(*SIZE), pictures[number * length :]))

        self.view("fields.y4m --backend gles")
        self.wait_for("the first field", lambda: shows(0))
        self.press("period")
        self.wait_for("the next frame, with history", lambda: shows(2))
        self.press("space")
        self.wait_for("the last field", lambda: shows(5))
        self.press("x")
        self.wait_for_picture("fields.y4m --start 2", SIZE)
        self.close_window()

    def test_a_frame_that_is_reached_by_a_seek_is_deinterlaced_with_its_history(self):
        progressive = self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=96x64 -frames 6 -f yuv4mpegpipe -")
        self.write("fields.y4m", progressive.replace(b" Ip ", b" It ", 1))
        pictures = self.shell("yuvgpu convert fields.y4m --deinterlace adaptive --to rgb8 --backend cpu -o -")

        def shows(number):
            return all(abs(a - b) <= 1 for a, b in zip(self.screenshot(*SIZE), pictures[number * len(pictures) // 6 :]))

        for backend in ("vulkan", "gles"):
            self.open_window("yuvgpu-view", "fields.y4m", "--paused", "--quiet", "--start", "1", "--backend", backend)
            self.wait_for("the frame at --start", lambda: shows(1))
            for key, number in (("End", 5), ("comma", 4), ("Home", 1)):
                self.press(key)
                self.wait_for(f"frame {number}", lambda: shows(number))
            self.close_window()

    def test_a_crop_is_shown_as_convert_writes_it(self):
        self.view("clip.y4m --backend gles --crop 16,0,64,64")
        self.wait_for_picture("clip.y4m --crop 16,0,64,64", (64, 64))
        self.close_window()

    def test_the_printed_command_works_for_any_name(self):
        for name in ("-d.bin", "[a,b]"):
            self.write(name, self.read("clip.y4m"))
            self.view(f"--backend gles -- {name}")
            self.shell(f"rm -f frame.png; {self.command().strip()}; yuvgpu check clip.y4m --against frame.png")
            self.close_window()

    def test_steps_seeks_and_replay(self):
        self.view("clip.y4m --backend gles")
        for key, frame in (("End", 2), ("comma", 1), ("Home", 0)):
            self.press(key)
            self.wait_for_picture(f"clip.y4m --start {frame}", SIZE)
        self.xdotool("windowsize 768 512")
        self.click(640, 452)
        self.wait_for_title("paused at 2")
        self.press("Home", "space")
        self.wait_for_title("ended at 2")
        self.close_window()

    def test_the_end_of_a_video_is_its_last_frame_whatever_its_duration_says(self):
        card = "ffmpeg -v error -f lavfi -i testsrc2=s=96x64:r=25:d=2"
        self.shell(f"{card} -f lavfi -i sine=d=9 -c:a flac -g 10 long-sound.mkv; {card} -frames 25 -g 10 a.ts; cat a.ts a.ts > joined.ts")
        for name in ("long-sound.mkv", "joined.ts"):
            self.view(f"{name} --backend gles")
            self.wait_for("the last frame", lambda: self.press("End") or "paused at 49" in self.xdotool("getwindowname"))
            self.wait_for_picture(f"{name} --start 49", SIZE)
            self.close_window()

    def test_steps_around_damage(self):
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=96x64 -frames 20 -g 10 -bf 0 -c:v libx264 a.mp4")
        size, start = map(int, self.shell("ffprobe -v error -show_entries packet=size,pos -of csv=p=0 a.mp4").split()[12].split(b",")[:2])
        self.write("bad.mp4", self.read("a.mp4")[:start] + b"\xff" * size + self.read("a.mp4")[start + size :])
        self.view("bad.mp4 --backend gles")
        for keys, place, is_garbled in [("Next period period", 13, True), ("comma", 11, False), ("Home", 0, False), ("End", 19, True)]:
            self.press(*keys.split())
            self.wait_for_title(f"paused at {place} ")
            self.assertEqual("may be garbled" in self.xdotool("getwindowname"), is_garbled)

    def test_single_channels_and_the_range(self):
        self.write("flat.yuv", [126] * 2048 + [240] * 1024 + [3] * 1024 + [90] * 4096 + [200] * 4096 + [77] * 4096)
        self.view("flat.yuv --format YUVA444P --size 64x64 --range limited --backend gles")
        self.xdotool("windowsize 512 512")
        for key, level in (("y", 126), ("u", 90), ("v", 200), ("a", 77)):
            self.press(key)
            self.wait_for_colour(500, 200, (level,) * 3)
        self.press("o")
        self.wait_for_colour(500, 300, (255, 0, 0))
        self.wait_for_colour(500, 500, (0, 110, 255))
        self.press("i")
        self.wait_for("the histogram's margins", lambda: self.count((92, 62, 24), 300, 300, 460, 260) > 2000)
        self.close_window()

    def test_zoom_follows_the_pointer_and_shows_where_chroma_lies(self):
        self.view("clip.y4m --backend gles")
        self.xdotool("windowsize 768 512")
        first = self.shell("yuvgpu convert clip.y4m --frames 1 --crop 0,0,1,1 --to rgb8 --backend cpu -o -")
        self.point("mousemove 1 1 sleep 0.2 click 4 click 4 click 4")
        self.wait_for_title("64x -")
        self.point("mousemove 700 400")
        self.wait_for("the first pixel", lambda: self.screenshot(1, 1, 10, 40) == first)
        left, top = 64 - 11, 64 - 11  # What was under the pointer has stayed there.
        self.wait_for_colour(left, top, CHROMA_MARK)
        self.press("s")
        self.wait_for_colour(left - 32, top, CHROMA_MARK)
        self.close_window()

    def test_a_dump_opens_on_its_best_reading_and_can_be_read_otherwise(self):
        self.shell("ffmpeg -v error -f lavfi -i mandelbrot=s=200x120 -frames 1 -pix_fmt nv12 -f rawvideo dump")
        self.view("dump --backend gles")
        self.wait_for_picture("dump --format NV12 --size 200x120", (200, 120))
        self.press("n")
        self.wait_for_title("NV21 200x120")
        self.press("i")
        self.wait_for("the panel", lambda: "760x560" in self.xdotool("getwindowgeometry"))
        self.click(500, 70)
        self.point("sleep 0.3 type 60")
        self.press("Return")
        self.wait_for_title("NV21 200x60")
        self.assertRegex(self.command(), "^yuvgpu convert dump .*--format NV21 .*--size 200x60")
        self.close_window()

    def test_a_wipe_and_a_heat_map(self):
        theirs = bytearray(self.shell("yuvgpu convert clip.y4m --frames 1 --backend cpu --to rgb8 -o -"))
        spoilt = 3 * (40 * 96 + 80)
        theirs[spoilt : spoilt + 3] = (value ^ 0x80 for value in theirs[spoilt : spoilt + 3])
        self.write("theirs.rgb", theirs)
        self.view("clip.y4m --against theirs.rgb --to rgb8")
        self.xdotool("windowsize 768 512")
        self.press("minus", "plus")  # At 8x, pixels are not blended.
        self.wait_for_colour(644, 324, tuple(theirs[spoilt : spoilt + 3]))
        self.point("mousemove 400 100 sleep 0.2 mousedown 1 mousemove 700 100 sleep 0.2 mouseup 1")
        self.wait_for_colour(644, 324, tuple(value ^ 0x80 for value in theirs[spoilt : spoilt + 3]))
        self.press("d")
        self.wait_for("one bad pixel", lambda: self.count((255, 0, 0), 768, 200, 0, 230) == 64)
        self.close_window()

    def test_the_title_has_the_name_and_the_timecode(self):
        (self.dir / "folder").mkdir()
        name = os.fsdecode("folder/été".encode() + b"\xff\n.y4m")
        self.write(name, re.sub(rb" F\S+", b" F1000:1861237", self.read("clip.y4m"), count=1))
        self.open_window("yuvgpu-view", name, "--paused", "--quiet", "--backend", "gles", "--fps", "50")
        self.wait_for_title("paused at 0")
        self.press("End")
        self.wait_for_title("01:02:02.474")
        self.assertRegex(self.xdotool("getwindowname"), r"^été\?\?\.y4m \| 01:02:02.474 \| YUV420 ")
        self.close_window()

    def test_a_raw_file_has_a_timecode_only_with_a_rate(self):
        self.write("raw.yuv", bytes(3 * 64 * 64))
        for rate, title in (("", "raw.yuv | GREY"), ("--fps 8", "raw.yuv | 00:00:00.250 | GREY")):
            self.open_window("yuvgpu-view", *f"raw.yuv --format GREY --size 64x64 --quiet --backend gles {rate}".split())
            self.wait_for_title("ended at 2")
            self.assertIn(title, self.xdotool("getwindowname"))
            self.close_window()

    def test_full_screen(self):
        self.write("grey.yuv", [128] * 96 * 72)
        self.view("grey.yuv --format GREY --size 96x72 --range full --backend vulkan --fullscreen")
        self.wait_for("a filled screen, once the pointer has rested", lambda: set(self.screenshot(800, 600)) == {128})
        self.press("Escape")
        self.wait_for("the window", lambda: self.count((128, 128, 128), 800, 600) == 96 * 72)
        self.xdotool("windowmove 30 20")
        self.wait_for_colour(120, 90, (128, 128, 128))
        for there, back in (("F11", "F11"), ("F", "F")):
            self.press(there)
            self.wait_for_colour(700, 300, (128, 128, 128))
            self.press(back)
            self.wait_for("its old place", lambda: re.search(r"30,20 .*\s+Geometry: 96x72", self.xdotool("getwindowgeometry")))
        self.close_window()

    def test_overlays_leave_most_of_a_small_clip_alone(self):
        self.write("grey.yuv", [128] * 160 * 96 * 3)
        self.view("grey.yuv --format GREY --size 160x96 --range full --backend gles")
        grey = (128, 128, 128)
        self.wait_for_colour(80, 90, grey)
        self.point("mousemove 20 30")
        self.wait_for("the status", lambda: self.count(grey, 160, 8, 0, 88) < 160)
        self.assertEqual(self.count(grey, 160, 78), 160 * 78)
        self.press("w")  # There is nothing to compare with, and a long notice says so.
        self.wait_for("the notice", lambda: self.count(grey, 160, 8) < 160 * 2)
        self.assertEqual(self.count(grey, 160, 60, 0, 18), 160 * 60)
        self.click(155, 88)
        self.wait_for_title("paused at 2")
        self.close_window()

    def test_scalers(self):
        # The tolerance is the error bound of a scaled picture. On noise, two scalers differ by tens of codes.
        for backend in ("vulkan", "gles"):
            self.view(f"clip.y4m --backend {backend} --scaler bicubic --quality exact")
            self.xdotool("windowsize 240 160")
            self.wait_for_picture("clip.y4m --scale 240x160 --scaler bicubic", (240, 160), tolerance=0.55)
            self.press("S")
            self.wait_for_title("scaled by lanczos")
            self.wait_for_picture("clip.y4m --scale 240x160 --scaler lanczos", (240, 160), tolerance=0.55)
            self.assertIn("--scaler lanczos", self.command())
            self.press("plus")
            zoomed = "clip.y4m --region 18,12,60,40 --scale 240x160 --scaler"
            self.wait_for_picture(f"{zoomed} lanczos", (240, 160), tolerance=0.55)
            self.press("S")
            self.wait_for_picture(f"{zoomed} nearest", (240, 160))
            self.press("0", "S", "f")  # A stream cannot draw with this chroma filter.
            self.wait_for_picture("clip.y4m --scale 240x160 --scaler nearest --filter nearest", (240, 160))
            self.close_window()

    def test_adjustments_are_shown_and_copied(self):
        adjustments = "--brightness 0.1 --contrast 0.8 --saturation 0.5"
        self.view(f"clip.y4m --backend gles {adjustments}")
        self.wait_for_picture(f"clip.y4m {adjustments}", SIZE)
        self.assertIn(adjustments, self.command())
        self.close_window()

    def test_a_chequerboard_shows_through_alpha(self):
        # The top half is transparent black. Below it is white: a fifth opaque on the left, and opaque on the right.
        luma, alpha = [0] * 2048 + [255] * 2048, [0] * 2048 + ([51] * 32 + [255] * 32) * 32
        self.write("alpha.yuv", luma + [128] * 8192 + alpha)

        def board(x, y):
            return DARK_SQUARE if (x // 8 + y // 8) % 2 else LIGHT_SQUARE

        def shows(expected, width, height):
            wanted = (expected(x, y) for y in range(height) for x in range(width) for _ in "RGB")
            return all(abs(a - b) <= 1 for a, b in zip(self.screenshot(width, height), wanted))

        def blended(side):
            def level(x, y):
                opacity = alpha[64 * (y * 64 // side) + x * 64 // side] / 255
                return 255 * opacity + board(x, y) * (1 - opacity)

            return level

        for backend in ("vulkan", "gl", "gles"):
            self.view(f"alpha.yuv --format YUVA444P --size 64x64 --range full --backend {backend}")
            self.wait_for("the chequerboard", lambda: shows(blended(64), 64, 64))
            self.xdotool("windowsize 256 256")
            # Row 128 is five eighths of the way from the last transparent row to the first white one.
            self.wait_for("an edge with no dark fringe", lambda: abs(self.screenshot(1, 1, 200, 128)[0] - (255 * 5 + board(200, 128) * 3) / 8) <= 1)
            self.press("minus", "plus")
            self.wait_for("the same squares at 4x", lambda: shows(blended(256), 256, 256))
            self.press("b")
            self.wait_for("the hidden colour", lambda: shows(lambda x, y: luma[64 * (y // 4)], 256, 256))
            self.close_window()

    def test_a_saved_picture_has_no_fringe_of_hidden_colour(self):
        # Columns of opaque white lie between columns of transparent black.
        self.write("alpha.yuv", [255, 0] * 8192 + [128] * 32768 + [255, 0] * 8192)
        self.view("alpha.yuv --format YUVA444P --size 128x128 --range full --scale 64x64 --backend gles")
        self.shell(f"rm -f frame.png; {self.command().strip()}")
        self.press("p")
        self.assertEqual(self.window.stdout.readline(), b"saved yuvgpu-0000.png\n")
        self.close_window()
        for name in ("frame.png", "yuvgpu-0000.png"):
            self.assertEqual(set(self.shell(f"ffmpeg -v error -i {name} -f rawvideo -pix_fmt rgb24 -")), {255}, name)

    def test_a_region_that_reaches_outside_the_picture(self):
        self.write("ramp.yuv", list(range(100, 164)) * 64)
        self.view("ramp.yuv --format GREY --size 64x64 --range full --region -32,0,64,64 --scale 64x64 --backend gles")
        self.wait_for_colour(40, 40, (108,) * 3)
        self.assertEqual(self.count((DARK_SQUARE,) * 3, 32, 64), 32 * 32)
        self.press("y")
        self.wait_for_colour(8, 40, (0, 0, 0))
        self.wait_for_colour(40, 40, (108,) * 3)
        self.close_window()

    def test_errors(self):
        self.shell("yuvgpu-view clip.y4m", 3, "cannot open a window", env={"DISPLAY": ""})
        self.shell("yuvgpu-view /dev/null", 3, "not a camera")
        self.shell("head -c 99 clip.y4m | yuvgpu-view -", 2, "cut short")
        self.assertNotIn("cpu", self.shell("yuvgpu-view --help").decode())
