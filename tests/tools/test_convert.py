import os
import pty
import signal
import subprocess
import time
import unittest

from harness import ToolTest

RAW = "--format YUV420M --size 4x4"
RED = bytes([81] * 16 + [90] * 4 + [240] * 4)
BLUE = bytes([41] * 16 + [240] * 4 + [110] * 4)
RED_RGBA = bytes([254, 0, 0, 255] * 16)
BLUE_RGBA = bytes([0, 0, 255, 255] * 16)
NO_DRIVERS = {"VK_ICD_FILENAMES": "/none", "__EGL_VENDOR_LIBRARY_FILENAMES": "/none"}
sanitized = unittest.skipIf("ASAN_OPTIONS" in os.environ, "AddressSanitizer needs a large address space")


class Convert(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("in.yuv", RED + BLUE + RED)

    def test_pipes_files_and_selection(self):
        for backend in ("vulkan", "gl", "gles", "simd", "cpu"):
            out = self.shell(f"cat in.yuv | yuvgpu convert - {RAW} -o - --backend {backend}", says=f"on {backend}:")
            self.assertEqual(out, RED_RGBA + BLUE_RGBA + RED_RGBA)
        self.shell(f"yuvgpu convert in.yuv {RAW} --start 1 --frames 1 --to bgra8 -o out.raw --quiet")
        self.assertEqual(self.stderr, "")
        self.assertEqual(self.read("out.raw"), bytes([255, 0, 0, 255] * 16))

    def test_bgr8_and_grey8_as_raw_frames_and_in_image_files(self):
        convert, check = f"yuvgpu convert in.yuv {RAW} --frames 1", f"yuvgpu check in.yuv {RAW} --frames 1"
        for to, raw, in_rgb in [("bgr8", [0, 0, 254], [254, 0, 0]), ("grey8", [76], [76, 76, 76])]:
            self.assertEqual(self.shell(f"{convert} --to {to} -o - | tee out.raw"), bytes(raw * 16))
            for name in ("out.png", "out.ppm", "out.jpg"):
                self.shell(f"{convert} --to {to} -o {name}")
                decoded = self.shell(f"ffmpeg -v error -i {name} -pix_fmt rgb24 -f rawvideo -")
                self.assertLessEqual(max(abs(a - b) for a, b in zip(decoded, in_rgb * 16, strict=True)), name == "out.jpg", name)
            for name in ("out.raw", "out.png", "out.ppm"):
                self.shell(f"{check} --to {to} --against {name}")
                self.shell(f"{check} --to {to} --against {name} --start 1", 1)
            self.assertEqual(self.shell(f"yuvgpu to-yuv out.raw --from {to} {RAW} -o -"), self.shell(f"yuvgpu to-yuv out.ppm {RAW} -o -"))
        self.shell(f"{convert} -o colour.png; {check} --to grey8 --against colour.png", 2, "colour.png has colour at 0,0")

    def test_a_file_for_each_plane_with_offset_and_strides(self):
        self.write("y", b"hd" + bytes([81] * 4 + [0] * 4) * 4)
        self.write("v", b"hd" + bytes([240, 240, 0]) * 2)
        self.write("u", b"hd" + bytes([90, 90, 0, 0, 0]) * 2)
        self.assertEqual(self.shell("yuvgpu convert y v u --format ym21 --size 4x4 --stride 8,3,5 --offset 2 -o -"), RED_RGBA)
        self.shell("yuvgpu convert y v --format ym21 --size 4x4 -o -", 2, "3 planes")

    def test_a_crop_only_picks_pixels_of_the_whole_picture(self):
        for name in ("YUV420", "YUYV", "YUV410"):
            for flags in ("", "--filter bicubic --siting left", "--field woven", "--deinterlace bob"):
                with self.subTest(f"{name} {flags}"):
                    layout = f"--format {name} --size 32x24"
                    self.shell(f"yuvgpu pattern {layout} --kind noise -o noise")
                    convert = f"yuvgpu convert noise {layout} {flags} --backend cpu -o -"
                    whole = self.shell(convert)
                    picked = b"".join(whole[4 * (32 * y + 8) : 4 * (32 * y + 24)] for y in range(8, 16))
                    self.assertEqual(self.shell(f"{convert} --crop 8,8,16,8"), picked)

    def test_pngs(self):
        self.shell(f"yuvgpu convert in.yuv {RAW} -o one.png && yuvgpu convert in.yuv {RAW} --start 1 -o x-%04d.png")
        self.assertEqual(sorted(p.name for p in self.dir.glob("*.png")), ["one.png", "x-0001.png", "x-0002.png"])
        self.assertEqual(self.shell("ffmpeg -v error -i x-0001.png -f rawvideo -pix_fmt rgba -"), BLUE_RGBA)
        deep = self.shell(f"yuvgpu convert in.yuv {RAW} --to rgba16 --frames 1 -o -")
        self.shell(f"yuvgpu convert in.yuv {RAW} --to rgba16 -o deep.png")
        self.assertEqual(self.shell("ffmpeg -v error -i deep.png -f rawvideo -pix_fmt rgba64le -"), deep)
        self.shell(f"yuvgpu convert in.yuv {RAW} -o x.GIF", 2, ".gif")
        self.shell(f"yuvgpu convert in.yuv {RAW} --to rgba16f -o x.png", 2, "rgba16f")

    def test_only_two_patterns_number_frames_and_they_do_so_for_any_output(self):
        def written(command):
            self.shell(f"rm -rf out; mkdir out; cd out; yuvgpu {command} --quiet")
            return sorted(path.name for path in (self.dir / "out").iterdir())

        convert = f"convert ../in.yuv {RAW} --backend cpu --start 1 -o"
        for name in ("my%20dog.png", "%5d.ppm", "100%.png", "a%%b.jpg", "%0d.png", "my%20dog.rgba"):
            self.assertEqual(written(f"{convert} {name}"), [name])
        self.assertEqual(written(f"{convert} my%20dog-%d%%.png"), ["my%20dog-1%.png", "my%20dog-2%.png"])
        self.assertEqual(written(f"{convert} %010d.rgba"), ["0000000001.rgba", "0000000002.rgba"])
        self.assertEqual((self.read("out/0000000001.rgba"), self.read("out/0000000002.rgba")), (BLUE_RGBA, RED_RGBA))

        self.write("in.rgba", BLUE_RGBA * 2 + RED_RGBA)
        self.assertEqual(written(f"to-yuv ../in.rgba {RAW} --backend cpu --start 1 -o %02d.yuv"), ["01.yuv", "02.yuv"])
        self.assertEqual((self.read("out/01.yuv"), self.read("out/02.yuv")), (BLUE, RED))
        self.assertEqual(written(f"pattern {RAW} --frames 2 -o %d.y4m"), ["0.y4m", "1.y4m"])
        self.assertEqual(len(self.shell("yuvgpu convert out/1.y4m --backend cpu -o -")), len(RED_RGBA))

        self.shell(f"cp in.yuv 1.raw; yuvgpu convert 1.raw {RAW} --backend cpu -o %d.raw", 2, "same file")
        self.assertEqual(self.read("1.raw"), RED + BLUE + RED)
        self.shell(f"yuvgpu convert in.yuv {RAW} -o %d-%d.raw", 2, "more than one frame number")

    def test_the_summary_says_what_was_assumed_and_options_override_the_file(self):
        self.write("a.y4m", b"YUV4MPEG2 C420mpeg2 A0:0 W4 H4 XFOO XCOLORRANGE=FULL\nFRAME\n" + RED)
        self.shell("yuvgpu convert a.y4m -o a.png", says="4x4 YUV420, bt601 (assumed), full range, left siting")
        self.assertEqual(self.stderr.count("\n"), 1)
        self.assertEqual("a software driver" in self.stderr, "llvmpipe" in self.stderr)
        self.assertEqual(self.shell("yuvgpu convert - --range limited -o - < a.y4m"), RED_RGBA)

    def test_a_cut_frame_keeps_the_whole_ones_and_says_what_would_fit(self):
        self.write("cut.yuv", RED + BLUE + RED[:16])
        self.shell(f"yuvgpu convert cut.yuv {RAW} -o out.raw", 2, ["frame 2 is cut short: 16 of 24 bytes", "Its length fits"])
        self.assertEqual(self.read("out.raw"), RED_RGBA + BLUE_RGBA)
        self.shell("head -c 3133440 /dev/zero | yuvgpu convert - --format NV12 --size 1920x1080 --backend cpu -o /dev/null",
                   2, "fits\n  1 frame with --format NV12 --size 1920x1080 --stored-height 1088")

    def test_nothing_is_lost(self):
        self.write("out.raw", b"precious")
        self.shell("yuvgpu convert in.yuv --format NV12 --size 64x64 -o out.raw", 2, "cut short")
        self.shell(f"yuvgpu convert in.yuv {RAW} --start 3 -o out.raw", 2, "past the end")
        self.shell(f"yuvgpu convert missing {RAW} -o out.raw", 2, "missing")
        self.shell(f"yuvgpu convert in.yuv {RAW} --crop 2,2,4,4 -o out.raw", 2, "crop")
        self.shell(f"yuvgpu convert in.yuv {RAW} --backend vulkan -o out.raw", 3, "vulkan", env=NO_DRIVERS)
        self.shell(f"yuvgpu convert in.yuv {RAW} --backend gles -o out.raw", 3, "gles", env=NO_DRIVERS)
        self.assertEqual(self.read("out.raw"), b"precious")
        self.shell(f"ln in.yuv link && yuvgpu convert in.yuv {RAW} -o link", 2, "same file")
        self.shell(f"yuvgpu convert - {RAW} -o in.yuv < in.yuv", 2, "same file")
        self.assertEqual(self.read("in.yuv"), RED + BLUE + RED)

    def test_auto_falls_back_and_says_where_to(self):
        self.shell(f"yuvgpu convert in.yuv {RAW} --stage compute -o -", says="on gl:", env={"VK_ICD_FILENAMES": "/none"})
        self.shell(f"yuvgpu convert in.yuv {RAW} -o -", says="on simd:", env=NO_DRIVERS)
        usable = {gpu["backend"] for gpu in self.json("yuvgpu devices", env=NO_DRIVERS)["gpus"] if gpu["usable"]}
        self.assertEqual(usable, {"simd", "cpu"})
        self.shell("yuvgpu selftest --quick", 3, "no GPU", env=NO_DRIVERS)

    def test_threads_do_not_change_the_bytes(self):
        frame = "--format NV12 --size 720p"
        self.shell(f"yuvgpu pattern {frame} --kind noise -o noise.yuv")
        convert = f"yuvgpu convert noise.yuv {frame} --backend simd --scale 1000x600 -o -"
        self.assertEqual(len({self.shell(f"{convert} {threads}") for threads in ("", "--threads 1", "--threads 5", "--threads all")}), 1)
        self.shell(f"{convert} --threads 0", 2, "--threads")

    def test_a_full_disk_and_a_closed_pipe(self):
        self.shell(f"yuvgpu convert in.yuv {RAW} -o /dev/full", 1, "No space left")
        self.shell("yuvgpu formats > /dev/full", 1, "No space left")
        self.shell(f"yuvgpu convert /dev/zero {RAW} -o - | head -c 1", 1, "closed the pipe")
        frames = "yuvgpu convert /dev/zero --format NV12 --size 10x10 --backend cpu"
        self.shell(f"ulimit -f 1; {frames} -o part.raw", 1, "too large")
        self.assertEqual(len(self.read("part.raw")), 800)
        self.write("old.png", b"precious")
        self.shell("yuvgpu pattern -o n.y4m --format YUV420 --size 64x64 --kind noise")
        self.shell("ulimit -f 1; yuvgpu convert n.y4m --backend cpu -o old.png", 1, "too large")
        self.assertEqual(self.read("old.png"), b"precious")
        self.assertEqual(list(self.dir.glob(".*")), [])

    def test_progress_on_a_terminal_and_whole_frames_after_ctrl_c(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        job = self.start("yuvgpu", "convert", "-", *RAW.split(), "-o", "out.raw", stdin=subprocess.PIPE, stderr=theirs, bufsize=0)
        os.set_blocking(ours, False)
        seen = b""
        for _ in range(600):
            job.stdin.write(RED)
            time.sleep(0.05)
            try:
                seen += os.read(ours, 4096)
            except BlockingIOError:
                pass
            if b"a second" in seen:
                break
        self.assertIn(b"a second", seen)
        job.stdin.write(RED[:5])
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(30), 1)
        out = self.read("out.raw")
        self.assertEqual(out, RED_RGBA * max(len(out) // 64, 1))

    def test_the_first_signal_ends_a_job_whose_output_is_not_being_read(self):
        endless = "convert /dev/zero --format NV12 --size 320x240 --quiet -o - --backend"
        for number, words, blocks in [(signal.SIGINT, f"{endless} cpu", True), (signal.SIGTERM, f"{endless} vulkan", True), (signal.SIGINT, f"{endless} cpu", False),
                                      (signal.SIGTERM, "pattern --format NV12 --size 320x240 --frames 999 -o -", True),
                                      (signal.SIGINT, "to-yuv /dev/zero --format NV12 --size 320x240 --backend cpu -o -", True)]:
            with self.subTest(f"{number.name} {words}"):
                ours, theirs = os.pipe()
                self.addCleanup(os.close, ours)
                os.set_blocking(theirs, blocks)
                job = self.start("yuvgpu", *words.split(), stdout=theirs, stderr=subprocess.PIPE)
                os.close(theirs)
                os.read(ours, 1)  # A frame is larger than the pipe, so its write has begun and cannot end.
                job.send_signal(number)
                self.assertEqual(job.wait(60), 1)
                self.assertIn(b"interrupted while waiting for its reader", job.stderr.read())

    def test_a_reader_that_goes_on_reading_gets_whole_frames_after_a_signal(self):
        job = self.start("yuvgpu", *"convert /dev/zero --format NV12 --size 320x240 --backend cpu --quiet -o -".split(), stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        first = job.stdout.read(1)
        job.send_signal(signal.SIGINT)
        self.assertEqual(len(first + job.stdout.read()) % (320 * 240 * 4), 0)
        self.assertEqual(job.wait(60), 1)

    @sanitized
    def test_limits_are_refused_at_once_in_1_gb(self):
        def refused(arguments, says, stdin=b""):
            self.shell(f"ulimit -v 1000000; yuvgpu convert {arguments} -o out.raw", 2, says, stdin)

        refused("in.yuv --format NV12 --size 16385x4", "16384")
        refused("in.yuv --format NV12 --size 99999999999x4", "16384")
        refused(f"in.yuv {RAW} --scale 4x16385", "16384")
        refused(f"in.yuv {RAW} --stored-height 16385", "16384")
        refused(f"in.yuv {RAW} --stride 18446744073709551615", "limit")
        refused(f"in.yuv {RAW} --stride 2000000000", "cut short")
        refused(f"in.yuv {RAW} --offset 9223372036854775807", "past the end")
        refused("-", "16384", b"YUV4MPEG2 W100000 H100000\nFRAME\n")
        refused("-", "cut short: 3 of 1610612736", b"YUV4MPEG2 W16384 H16384 C444p16\nFRAME\nabc")
        refused("-", "4096", b"YUV4MPEG2 W4 H4 X" + b"x" * 5000 + b"\n")

    def test_help_and_lists(self):
        self.assertIn(b"Examples:", self.shell("yuvgpu convert --help"))
        self.assertRegex(self.shell("yuvgpu convert --help"), rb"\[OPTIONS\] INPUT(\.\.\.)?\n")
        self.assertRegex(self.shell("yuvgpu --version").decode(), r"^yuvgpu \d+\.\d+\.\d+\n$")
        self.shell("yuvgpu", 2, "convert")
        self.shell("yuvgpu convert in.yuv", 2, "--output")
        self.shell(f"yuvgpu convert in.yuv {RAW} --siting middle -o -", 2, "top-left")
        self.shell("yuvgpu capture /dev/video0 -o - --json", 2, "standard output")
        self.shell("yuvgpu capture in.yuv -o x.png", 3, "not a camera")
        self.assertLessEqual({"name": "YUV420M", "fourcc": "YM12"}.items(), self.json("yuvgpu formats")[0].items())
        self.assertIn(rb"\-\-stored\-height", self.shell("yuvgpu --manual-page"))
        completed = self.shell("source <(yuvgpu --bash-completion); COMP_WORDS=(yuvgpu convert --siting top) COMP_CWORD=3;"
                               '_yuvgpu; echo "${COMPREPLY[*]}"')
        self.assertEqual(completed, b"top-left top\n")


class ScalingAndAdjustments(ToolTest):
    def greys(self, luma, flags, **how):
        """The red and the alpha of each pixel that one row of full-range grey becomes."""
        rgba = self.shell(f"yuvgpu convert - --format GREY --size {len(luma)}x1 --range full --backend cpu -o - {flags}", stdin=bytes(luma), **how)
        return list(rgba[0::4]), list(rgba[3::4])

    def test_each_scaler_has_its_own_kernel(self):
        step = [64, 64, 64, 192, 192, 192]
        for scaler, dark_side in [("nearest", [64, 64, 64]), ("bilinear", [64, 64, 96]), ("bicubic", [61, 55, 90]), ("lanczos", [56, 51, 91])]:
            self.assertEqual(self.greys(step, f"--scale 12x1 --scaler {scaler}", says=f"scaled by {scaler}")[0][3:6], dark_side, scaler)

    def test_without_antialiasing_a_thin_line_is_missed(self):
        line = [240, 0, 0, 0]
        self.assertEqual(self.greys(line, "--scale 1x1")[0], [50])
        self.assertEqual(self.greys(line, "--scale 1x1 --no-antialias", says="without antialiasing")[0], [0])

    def test_weighted_by_alpha_hidden_colour_does_not_show(self):
        white_and_hidden_black = bytes([255, 0, 128, 128, 128, 128, 255, 0])
        command = "yuvgpu convert - --format YUVA444P --size 2x1 --range full --scale 1x1 --backend cpu -o -"
        self.assertEqual(list(self.shell(command, stdin=white_and_hidden_black)), [128, 128, 128, 128])
        weighted = self.shell(f"{command} --weigh-by-alpha", stdin=white_and_hidden_black, says="weighted by alpha")
        self.assertEqual(list(weighted), [255, 255, 255, 128])

    def test_a_region_may_have_fractions_and_reach_outside(self):
        found = self.greys([40, 80, 120, 160], "--region -1.75,0,4,1 --scale 4x1", says="the region of 4x1 at -1.75,0")
        self.assertEqual(found, ([0, 0, 50, 90], [0, 0, 255, 255]))
        self.assertEqual(self.greys([40, 80, 120, 160], "--flip h --region 0,0,2,1 --scale 2x1")[0], [160, 120])

    def test_adjustments(self):
        self.assertEqual(self.greys([100, 200], "--brightness -0.2", says="brightness -0.2")[0], [49, 149])
        self.assertEqual(self.greys([100, 150], "--contrast 3", says="contrast 3")[0], [45, 195])
        self.assertEqual(self.greys([100, 200], "--opacity 0.2", says="opacity 0.2"), ([100, 200], [51, 51]))
        grey = self.shell(f"yuvgpu convert - {RAW} --saturation 0 --backend cpu -o -", says="saturation 0", stdin=RED)
        self.assertEqual(grey, bytes([76, 76, 76, 255] * 16))

    def test_each_backend_gives_what_the_reference_does(self):
        self.shell("yuvgpu pattern --format YUV420 --size 40x30 --kind noise -o in.y4m")
        asked = "in.y4m --region -1.5,2.25,30,20 --scale 16x12 --scaler lanczos --no-antialias --brightness 0.1 --contrast 0.8 --saturation 0.5 --opacity 0.5"
        for way in ("vulkan", "gl", "gles", "gles --stage fragment"):
            self.shell(f"yuvgpu convert {asked} --backend {way} -o out.png")
            self.shell(f"yuvgpu check {asked} --against out.png --tolerance 0.55")

    def test_an_unknown_command_is_named(self):
        self.shell("yuvgpu render in.y4m -o out.png", 2, "there is no command 'render'")

    def test_bad_values_are_named_and_nothing_is_written(self):
        self.write("in.yuv", RED)
        for flags, cause in [("--region 0,0,2,2", "--region needs --scale"), ("--region 1,1,0,2 --scale 4x4", "has no area"),
                             ("--region 1,1,2,-2 --scale 4x4", "has no area"), ("--region nan,0,2,2 --scale 4x4", "region's x is nan"),
                             ("--region 0,0,inf,2 --scale 4x4", "not a finite number"), ("--region 0,0,2 --scale 4x4", "X,Y,WIDTH,HEIGHT"),
                             ("--brightness nan", "brightness is nan"), ("--contrast -inf", "contrast is -inf"), ("--saturation 1,5", "--saturation takes a number"),
                             ("--opacity 1.5", "from 0 to 1"), ("--scaler spline", "lanczos")]:
            self.shell(f"yuvgpu convert in.yuv {RAW} {flags} -o out.png", 2, cause)
        self.assertFalse((self.dir / "out.png").exists())
