"""Raw files as people really have them."""

import random
import shlex
import struct

from harness import ToolTest

RED_RGBA = bytes([254, 0, 0, 255])
CONVERT = "yuvgpu convert --backend cpu --matrix bt601"
# A fractal has detail at every scale, as a photograph has.
SCENE = "ffmpeg -v error -f lavfi -i mandelbrot=s={}x{}:start_scale=0.4:rate=1,gblur=sigma=1.5,hue=s=0.4,noise=c0s=3"


def plane(row, rows, stride):
    return bytes(row).ljust(stride, b"\0") * rows


def red_i420(width, height, strides):
    return b"".join(plane([code] * (width // step), height // step, stride) for code, step, stride in zip((81, 90, 240), (1, 2, 2), strides))


RED_NV12 = bytes([81] * 16 + [90, 240] * 4)


class Dumps(ToolTest):
    def expect_red(self, arguments, pixels, **how):
        self.assertEqual(self.shell(f"{CONVERT} {arguments} -o -", **how), RED_RGBA * pixels)
        self.assertNotIn("warning", self.stderr)

    def warning(self, arguments):
        """The same doubt comes for one PNG, for a selection and through a pipe, even under --quiet."""
        path, rest = arguments.split(" ", 1)
        for command in (f"cat {path} | {CONVERT} - {rest} -o x.png", f"{CONVERT} {arguments} --frames 1 -o x.raw", f"{CONVERT} {arguments} -o x.png"):
            self.shell(f"({command} --quiet; exit ${{PIPESTATUS[-1]}})")
            self.assertRegex(self.stderr, r"^warning: ", command)
        return self.stderr

    def scene(self, name, pix_fmt, width=320, height=240, frames=1):
        self.shell(f"{SCENE.format(width, height)} -frames:v {frames} -pix_fmt {pix_fmt} -f rawvideo -y {name}")

    def test_one_png_does_not_hide_a_wrong_length(self):
        self.write("in", red_i420(60, 4, (64, 32, 32)))
        self.assertIn("--stride 64", self.warning("in --format I420 --size 60x4").splitlines()[1])

    def test_combs_draw_no_warning_from_a_dump_that_is_said_to_be_interlaced(self):
        self.shell(f"{SCENE.format(320, 240)},negate=enable=n,tinterlace=interleave_top -frames:v 2 -pix_fmt gray -f rawvideo in")
        self.assertIn("rows do not continue", self.warning("in --format GREY --size 320x240 --range full"))
        self.shell(f"{CONVERT} in --format GREY --size 320x240 --range full --field woven -o x.png --quiet")
        self.assertEqual(self.stderr, "")

    def test_the_first_hint_for_gstreamer_is_right(self):
        for width, height, strides in ((404, 16, "404,204,204"), (322, 240, "324,164,164")):
            for pattern in ("red", "smpte"):
                self.shell(f"gst-launch-1.0 -q videotestsrc num-buffers=2 pattern={pattern} ! video/x-raw,format=I420,width={width},height={height} ! filesink location=in")
                self.assertIn(f"--stride {strides}", self.warning(f"in --format I420 --size {width}x{height}").splitlines()[1])

    def test_compressed_files_are_named(self):
        for name, kind in (("a.mp4", "MP4"), ("a.mkv", "Matroska"), ("a.png", "PNG"), ("a.h264", "Annex B"), ("a.ts", "transport"), ("a.bmp", "BMP")):
            self.shell(f"{SCENE.format(64, 48)} -frames:v 1 {name} && mv {name} in")
            if name.endswith(("png", "bmp")):
                self.shell(f"{CONVERT} in -o x.png", 2, [kind, "ffmpeg -i in", "yuv4mpegpipe"])
            else:
                self.shell(f"{CONVERT} in -o x.png")
                self.assertIn("64x48", self.stderr)
            self.shell(f"{CONVERT} in --format NV12 --size 640x480 -o x.png", 2, kind)
            self.assertIn(kind, self.warning("in --format NV12 --size 4x4"))

    def test_a_y4m_header_that_lies(self):
        self.write("in", b"YUV4MPEG2 W8 H8 C420\n" + (b"FRAME\n" + bytes([81] * 64)) * 3)
        self.assertIn("--format GREY", self.warning("in --siting left"))
        self.shell(f"{CONVERT} in -o x.raw", 2, "FRAME")

    def test_androids_planes(self):
        for stride in (4, 8):
            self.write("y", plane([81] * 4, 4, stride)[: 3 * stride + 4])
            chroma = plane([240, 90] * 2, 2, stride)[: stride + 4]
            self.write("v", chroma[:-1])
            self.write("u", chroma[1:])
            self.expect_red(f"y v --format NV21 --size 4x4 --stride {stride}", 16)
            self.shell(f"{CONVERT} y u v --format YUV420M --size 4x4 --stride {stride} -o x.png", says=["warning:", "--format NV21"])
        self.write("y", bytes([81] * 48))
        self.write("v", bytes([240, 90] * 4)[:-1] * 3)
        self.expect_red("y v --format NV21 --size 4x4", 48)

    def nv21_picture(self):
        return self.shell("ffmpeg -v error -f lavfi -i mandelbrot=s=320x240,gblur=sigma=1,noise=alls=4 -frames 1 -pix_fmt nv21 -f rawvideo -")

    def test_androids_three_buffers_in_one_file(self):
        picture = self.nv21_picture()
        for stride, name, frames in [(320, "NV21", 1), (320, "NV12", 3), (384, "NV21", 1), (384, "NV12", 2)]:
            with self.subTest(f"{stride} {name} {frames}"):
                padded = b"".join(picture[row * 320 : (row + 1) * 320].ljust(stride, b"\0") for row in range(360))
                luma, chroma = padded[: 239 * stride + 320], padded[240 * stride : 359 * stride + 320]
                u, v = (chroma[1:], chroma[:-1]) if name == "NV21" else (chroma[:-1], chroma[1:])
                self.write("in", (luma + u + v) * frames)
                best = self.json("yuvgpu identify in")[0]
                self.assertEqual((best["format"], best["width"], best["height"], best["frames"]), (name, 320, 240, frames))
                right = self.shell(f"{CONVERT} - --format {name} --size 320x240 -o -", stdin=picture) * frames
                self.assertTrue(self.shell(f"{CONVERT} in {' '.join(best['arguments'])} -o -") == right)
                self.assertTrue(self.shell(f"{CONVERT} in --format {name} --size 320x240 --stride {stride} -o -") == right)

    def test_scanlines_draw_no_warning_but_half_the_width_does(self):
        picture = self.nv21_picture()
        for period, light in [(2, 0.5), (2, 0.1), (3, 0.6), (4, 0.3)]:
            self.write("in", (16 + int(max(code - 16, 0) * light) if at < 320 * 240 and at // 320 % period == 0 else code for at, code in enumerate(picture)))
            self.shell(f"{CONVERT} in --format NV21 --size 320x240 -o x.png")
            self.assertNotIn("warning", self.stderr)
        self.write("in", picture)
        self.assertIn("320x240", self.warning("in --format NV21 --size 160x480"))

    def test_padding_and_headers_around_each_frame(self):
        self.write("in", RED_NV12.ljust(4096, b"\0") * 3)
        self.expect_red("in --format NV12 --size 4x4 --frame-bytes 4096", 48)
        self.assertIn("--frame-bytes 4096", self.warning("in --format NV12 --size 4x4"))
        self.write("in", b"file" + (b"head" + RED_NV12 + b"tl") * 3)
        self.expect_red("in --format NV12 --size 4*4 --offset 4 --frame-header 4 --frame-bytes 30 --start 1", 32)
        self.shell(f"{CONVERT} in --format NV12 --size 4x4 --frame-bytes 23 -o -", 2, "less than a frame")

    def test_v4l2_ctl_headers(self):
        def announced(*buffers):
            return b"".join(b"rdhV" + struct.pack(">I", len(buffer)) + buffer for buffer in buffers)

        self.expect_red("- --format NV12 --size 4x4", 32, stdin=announced(RED_NV12, RED_NV12 + bytes(8)))
        self.expect_red("- --format YUV420M --size 4x4", 32, stdin=announced(bytes([81] * 16), bytes([90] * 4), bytes([240] * 4)) * 2)

    def test_a_wrong_depth(self):
        self.write("in", b"".join(struct.pack("<H", code << 8) for code in RED_NV12))
        self.assertIn("P010", self.warning("in --format yuv420p10le --size 4x4"))
        for real, given, hint in (("yuv420p10le", "P010", "YUV420P10"), ("yuv420p10be", "yuv420p10", "YUV420P10_BE"), ("yuv420p12le", "yuv420p10", "YUV420P12"),
                                  ("p010le", "NV12", "P010")):
            self.scene("in", real)
            self.assertIn(f"--format {hint}", self.warning(f"in --format {given} --size qvga"))

    def test_a_length_that_fits_does_not_hide_a_wrong_reading(self):
        for real, given, hint in (("yuv420p", "I420 --size 240x320", "YUV420 --size 320x240"), ("nv12", "I420 --size qvga", "NV12"),
                                  ("yuv420p", "NV12 --size qvga", "YUV420"), ("yuyv422", "UYVY --size qvga", "YUYV"), ("yuyv422", "NV12 --size qvga", "YUYV")):
            with self.subTest(f"{real} as {given}"):
                self.scene("in", real, frames=3)
                self.assertIn(f"--format {hint}", self.warning(f"in --format {given}").splitlines()[1])

    def test_a_right_file_draws_no_warning(self):
        for name in "YUV420M YVU422M M420 YUV410 NV12 YUYV UYVY YUV444M GREY P010 YUV420P10 Y16 VUYA32".split():
            for kind in ("bars", "ramp", "noise", "siting"):
                stated = "--range full" if kind == "ramp" else ""  # The ramp runs through every code.
                for layout in (f"--format {name} --size 322x182", f"--format {name} --size 64x48 --stride 256 --stored-height 64"):
                    self.shell(f"yuvgpu pattern {layout} --kind {kind} --frames 2 -o in && {CONVERT} in {layout} {stated} --crop 0,0,1,1 -o x.png --quiet")
                    self.assertEqual(self.stderr, "", f"{layout} {kind}")
        for pattern in "smpte snow black checkers-1 checkers-2 checkers-8 circular zone-plate chroma-zone-plate gamut pinwheel spokes gradient colors ball".split():
            for name in ("I420", "NV12", "YUY2"):
                self.shell(f"gst-launch-1.0 -q videotestsrc num-buffers=2 pattern={pattern} kx2=20 ky2=20 kt=1 ! video/x-raw,format={name},width=320,height=240 !"
                           f" filesink location=in && {CONVERT} in --format {name} --size qvga --crop 0,0,1,1 -o x.png --quiet"
                           + " --range full" * (pattern == "colors"))  # That one runs through every code.
                self.assertEqual(self.stderr, "", f"{pattern} {name}")

    def test_names_of_formats(self):
        self.write("in", bytes([81] * 16 + [90] * 16 + [240] * 16))
        self.expect_red("in --format gst:Y444 --size 4x4", 16)
        self.assertNotIn("note", self.stderr)
        self.shell(f"{CONVERT} in --format Y444 --size 4x2 -o -", says=["note:", "gst:Y444"])
        self.shell(f"{CONVERT} in --format AYUV --size 4x3 -o -", says=["note:", "Microsoft", "drm:AYUV"])
        for name in "IYUV YUV420SP I422 I444 I010 2vuy Y8 Y800 yuvj420p yuvj422p yuvj444p".split():
            self.shell(f"{CONVERT} /dev/zero --format {name} --size 4x4 --frames 1 -o -", says="full range" if "j" in name else "limited range")

    def test_grey_is_not_stretched(self):
        codes = bytes([0, 8, 16, 128, 235, 255])
        self.assertEqual(self.shell(f"{CONVERT} - --format gray --size 6x1 -o -", stdin=codes)[::4], codes)
        self.assertEqual(self.shell(f"{CONVERT} - -o -", stdin=b"YUV4MPEG2 W6 H1 Cmono\nFRAME\n" + codes)[::4], codes)
        self.assertEqual(self.shell(f"{CONVERT} - --format gray16le --size 1x1 --to rgba16 -o -", stdin=struct.pack("<H", 500))[:2], struct.pack("<H", 500))
        self.assertEqual(self.shell(f"{CONVERT} - --format GREY --size 6x1 -o -", stdin=codes)[::4], bytes([0, 0, 0, 130, 255, 255]))

    def test_the_name_says_it_all(self):
        for name, length, summary in (("clip_4x2_NV12.yuv", 12, "4x2 NV12"), ("IMG_16X16.NV21", 384, "16x16 NV21"), ("foreman_cif.yuv", 152064, "352x288 YUV420"),
                                      ("Park_1920x1080_50_10bit_420.yuv", 6220800, "1920x1080 YUV420P10"), ("a_720p50_422.yuv", 1843200, "1280x720 YUV422P")):
            self.write(name, bytes(length))
            self.shell(f"{CONVERT} {name} --crop 0,0,1,1 -o x.png", says=f"{summary} (assumed from the name)")
        self.shell(f"mv {name} plain.yuv; {CONVERT} plain.yuv -o x.png", 2, "yuvgpu identify")

    def test_what_a_y4m_header_does_and_does_not_say(self):
        self.write("in", b"YUV4MPEG2 W2 H2 A64:45 C420p10\nFRAME\n" + struct.pack("<6H", *[512] * 6))
        self.shell(f"{CONVERT} in -o x.png", says="center siting (assumed)")
        self.assertIn(b"pHYs" + struct.pack(">IIB", 45, 64, 0), self.read("x.png"))

    def test_ppm_and_jpeg_output(self):
        self.scene("in_qvga.yuv", "yuv420p")
        for to, pix_fmt in (("rgb8", "rgb24"), ("rgba16", "rgba64le")):
            self.shell(f"{CONVERT} in_qvga.yuv --to {to} -o x.ppm && yuvgpu check in_qvga.yuv --against x.ppm --tolerance 0.51")
            self.assertTrue(self.shell(f"ffmpeg -v error -i x.ppm -f rawvideo -pix_fmt {pix_fmt} -") == self.shell(f"{CONVERT} in_qvga.yuv --to {to} -o -"))
        self.shell(f"{CONVERT} in_qvga.yuv -o x.jpg && ffmpeg -v error -i x.jpg x.png -y x.bmp")
        self.assertGreater(self.json("yuvgpu check in_qvga.yuv --against x.png", status=1)["psnr"], 38)
        self.shell("yuvgpu check in_qvga.yuv --against x.bmp", 2, "BMP")
        self.shell("yuvgpu check --nonsense", 2, "yuvgpu check --help")

    def test_identify_finds_layouts_and_its_arguments_convert(self):
        self.scene("scene", "yuv444p", 302, 170, frames=2)
        self.shell("yuvgpu convert scene --format yuv444p --size 302x170 -o scene.rgba")
        for name, padding in (("YUV420", ""), ("YUV422P", ""), ("YUV410", ""), ("M420", ""), ("NV12", "--stride 384 --stored-height 192"),
                              ("YUV420", "--stride 304,160,160"), ("UYVY", ""), ("P010", ""), ("YUV420P10", ""), ("GREY", "")):
            with self.subTest(f"{name} {padding}"):
                self.shell(f"yuvgpu to-yuv scene.rgba --size 302x170 --format {name} {padding} --backend cpu -o dump")
                guesses = self.json("yuvgpu identify dump")
                best = guesses[0]
                self.assertEqual((best["format"], best["width"], best["height"], best["frames"]), (name, 302, 170, 2))
                self.assertTrue(self.shell(f"{CONVERT} dump {' '.join(best['arguments'])} -o -") == self.shell(f"{CONVERT} dump --format {name} --size 302x170 {padding} -o -"))
                if name == "NV12":
                    self.assertEqual(guesses[1]["format"], "NV21")
                    self.assertIn(b"cannot tell U from V", self.shell("yuvgpu identify dump --sheet sheet.png"))
                    self.assertTrue(self.read("sheet.png").startswith(b"\x89PNG"))

    def test_the_commands_that_identify_prints_work_for_any_name(self):
        self.scene("scene", "yuv420p", 96, 64)
        self.shell(f"yuvgpu pattern --format YUV420 --size 96x64 -o card.y4m; {SCENE.format(96, 64)} -frames:v 1 picture.bmp")
        for name in ("-d.bin", "[a,b]", "[]", "it's a $name", "concat:a", "++"):
            for source in ("scene", "card.y4m", "picture.bmp"):
                with self.subTest(f"{source} as {name}"):
                    self.write(name, self.read(source))
                    typed = shlex.quote(name if name != "++" else "./++")
                    said = self.shell(f"yuvgpu identify -- {typed} 2>&1", status=int(source != "scene")).decode()
                    self.shell("rm -f frame.png; " + said.splitlines()[1] + " --backend cpu", says="96x64")
                    self.assertTrue(self.read("frame.png").startswith(b"\x89PNG"))
        self.shell(f"cp card.y4m '[a,b]'; {CONVERT} '[a,b]' -o x.png", says="96x64")

    def confidence(self, size, hints=""):
        """In a dump's first reading, which must have this size, together with its twin that has U and V swapped."""
        guesses = self.json(f"yuvgpu identify dump {hints}")[:2]
        self.assertEqual({(guess["width"], guess["height"]) for guess in guesses}, {size})
        return sum(guess["confidence"] for guess in guesses)

    def test_identify_is_less_sure_of_frames_that_are_thin_strips(self):
        self.scene("dump", "yuv420p", 640, 80, frames=2)
        self.assertGreater(self.confidence((640, 80)), 0.95)
        self.scene("dump", "yuv420p", 960, 64, frames=2)
        self.assertAlmostEqual(self.confidence((960, 64)), 0.8, delta=0.02)
        self.assertGreater(self.confidence((960, 64), "--size 960x64"), 0.95)

    def test_identify_is_less_sure_of_packed_pixels_that_are_mostly_flat(self):
        self.shell(f"{SCENE.format(96, 240)},pad=320:240:100:0:0x8090a0 -frames:v 1 -pix_fmt yuyv422 -f rawvideo dump")
        self.assertAlmostEqual(self.confidence((320, 240), "--size 320x240"), 0.8, delta=0.02)
        self.assertGreater(self.confidence((320, 240), "--size 320x240 --format YUYV"), 0.95)
        self.scene("dump", "yuyv422")
        self.assertGreater(self.confidence((320, 240), "--size 320x240"), 0.95)

    def test_identify_does_not_guess_at_noise_or_a_flat_picture(self):
        for data in (random.Random(1).randbytes(115200), bytes([81] * 76800 + [90] * 19200 + [240] * 19200), b""):
            self.write("dump", data)
            self.assertEqual(self.json("yuvgpu identify dump", status=1, says="cannot tell"), [])
