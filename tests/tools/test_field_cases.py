"""Untidy JPEG streams, Y4M round trips and misleading dumps."""

import json
import re
import struct

from harness import ToolTest, png

CONVERT = "yuvgpu convert --backend cpu"
PICTURE_BYTES = 96 * 64 * 4


def segment(marker, body):
    return bytes([0xFF, marker]) + struct.pack(">H", len(body) + 2) + body


def with_segment(jpeg, marker, body):
    return jpeg[:2] + segment(marker, body) + jpeg[2:]


def icc_profile(red_x, green_x):
    tags = struct.pack(">I4sII4sII", 2, b"rXYZ", 156, 20, b"gXYZ", 176, 20)
    colorants = b"".join(struct.pack(">4s4xi8x", b"XYZ ", round(x * 65536)) for x in (red_x, green_x))
    return b"ICC_PROFILE\0\1\1" + (bytes(16) + b"RGB ").ljust(128, b"\0") + tags + colorants


class Jpeg(ToolTest):
    def setUp(self):
        super().setUp()
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=96x64:r=2 -frames 3 f%d.ppm")
        self.images = [self.shell(f"cjpeg -restart 1 f{n}.ppm") for n in (1, 2, 3)]
        self.right = self.decoded(b"".join(self.images))

    def decoded(self, data, flags="", **how):
        return self.shell(f"{CONVERT} - {flags} -o -", stdin=data, **how)

    def test_untidy_streams_give_every_frame(self):
        part = b"--edge\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n%s\r\n"
        multipart = b"".join(part % (len(image), image) for image in self.images)
        for stream in (b"".join(image[:-2] for image in self.images), b"".join(image[:-2] + bytes(500) for image in self.images),
                       multipart, b"HTTP/1.0 200 OK\r\nServer: camera\r\n\r\n" + multipart):
            self.assertEqual(self.decoded(stream), self.right)
            self.assertNotIn("warning", self.stderr)

    def test_a_harmless_warning_does_not_hide_missing_rows_and_files_keep_their_frames_numbers(self):
        padded = re.sub(b"(\xff[\xd0-\xd7])", bytes(8) + b"\\1", self.images[1])
        self.assertEqual(self.decoded(self.images[0] + padded + self.images[2]), self.right)
        for cut in (padded[: len(padded) * 2 // 3] + b"\xff\xd9", self.images[1][:-300] + bytes(5000)):
            self.shell(f"rm -f n?.png; {CONVERT} - -o n%d.png", stdin=self.images[0] + cut + self.images[2], says="warning")
            self.assertEqual(sorted(path.name for path in self.dir.glob("n?.png")), ["n0.png", "n2.png"])

    def test_exif_orientations_turn_an_image_upright(self):
        turns = {2: "--flip h", 3: "--rotate 180", 4: "--flip v", 5: "--rotate 90 --flip h", 6: "--rotate 90", 7: "--rotate 270 --flip h", 8: "--rotate 270"}
        self.write("plain.jpg", self.images[0])
        for number, flags in turns.items():
            order, mark = ("<", b"II") if number % 2 else (">", b"MM")
            self.write("a.jpg", with_segment(self.images[0], 0xE1, b"Exif\0\0" + mark + struct.pack(order + "HIHHHIHH", 42, 8, 1, 0x112, 3, 1, number, 0)))
            self.shell(f"{CONVERT} a.jpg -o a.png; yuvgpu check plain.jpg {flags} --against a.png")
            for flip, filter_name in (("h", "hflip"), ("v", "vflip"), ("none", "null")):
                self.shell(f"{CONVERT} a.jpg --flip {flip} -o flipped.png")
                self.assertEqual(self.shell("ffmpeg -v error -i flipped.png -f rawvideo -"), self.shell(f"ffmpeg -v error -i a.png -vf {filter_name} -f rawvideo -"))
        self.shell(f"{CONVERT} a.jpg --rotate 90 --flip h -o a.png; yuvgpu check plain.jpg --rotate 90 --flip h --against a.png")
        for flags in ("--rotate 0", "--as-coded"):
            self.shell(f"{CONVERT} a.jpg {flags} -o a.png; yuvgpu check plain.jpg --against a.png")

    def test_a_gain_map_is_not_a_frame(self):
        def photo(offset):
            entries = struct.pack(">IIIHH", 0x30000, 0, 0, 0, 0) + struct.pack(">IIIHH", 0, len(self.images[1]), offset, 0, 0)
            return with_segment(self.images[0], 0xE2, b"MPF\0MM" + struct.pack(">HIHHHII", 42, 8, 1, 0xB002, 7, 32, 26) + bytes(4) + entries)

        stream = photo(len(photo(0)) - 10) + self.images[1] + self.images[2]
        self.assertEqual(self.decoded(stream), self.right[:PICTURE_BYTES] + self.right[2 * PICTURE_BYTES :])

    def test_two_fields_make_one_frame(self):
        self.shell("ffmpeg -v error -f lavfi -i color=white:s=32x16 -frames 1 w.ppm; ffmpeg -v error -f lavfi -i color=black:s=32x16 -frames 1 b.ppm")
        top, bottom = (with_segment(self.shell(f"cjpeg {name}.ppm"), 0xE0, b"AVI1" + bytes([polarity] + [0] * 9)) for name, polarity in (("w", 1), ("b", 2)))
        for stream, order in (((top + bottom) * 3, "top"), ((bottom + top) * 3, "bottom")):
            self.assertEqual([code > 128 for code in self.decoded(stream)[:: 32 * 4]], [True, False] * 48)
            self.decoded(stream, "--deinterlace bob", says=f"{order} field first")
        self.assertEqual(len(self.decoded(top + bottom + bottom + top + bottom, says="fields is missing")), 2 * 32 * 32 * 4)

    def test_jfif_density_is_the_pixel_aspect(self):
        self.write("a.jpg", self.images[0][:13] + struct.pack(">BHH", 0, 64, 45) + self.images[0][18:])
        self.shell(f"{CONVERT} a.jpg -o b.jpg; {CONVERT} b.jpg -o a.png")
        self.assertIn(b"pHYs" + struct.pack(">IIB", 45, 64, 0), self.read("a.png"))

    def test_display_p3_is_converted_and_other_profiles_are_named(self):
        self.write("plain.jpg", self.images[0])
        self.write("p3.jpg", with_segment(self.images[0], 0xE2, icc_profile(0.5151, 0.2920)))
        self.write("adobe.jpg", with_segment(self.images[0], 0xE2, icc_profile(0.6097, 0.2053)))
        self.shell(f"{CONVERT} p3.jpg -o a.png; yuvgpu check plain.jpg --primaries display-p3 --to-transfer srgb --against a.png", says="display-p3")
        self.shell(f"{CONVERT} adobe.jpg -o a.png", says="warning: the source has an ICC profile")


class Y4m(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("a.png", png(16, 16, bytes([200, 100, 50]) * 256))

    def assert_colour(self, rgb, tolerance=1):
        self.assertLessEqual(max(abs(a - b) for a, b in zip(rgb, (200, 100, 50))), tolerance)

    def test_the_matrix_and_siting_come_back(self):
        self.shell("yuvgpu to-yuv a.png --format yuv420p10le --siting left --matrix bt2020 -o a.y4m")
        self.assert_colour(self.shell(f"{CONVERT} a.y4m -o -", says=("bt2020, limited", "left siting,")))

    def test_a_bt2020_matrix_implies_its_primaries_in_a_picture(self):
        self.shell("yuvgpu to-yuv a.png --format yuv444p16le --matrix bt2020 -o a.y4m")

        def pixel(flags, **how):
            self.shell(f"{CONVERT} a.y4m {flags} -o a.ppm", **how)
            return list(self.read("a.ppm")[-3:])

        # 200, 100, 50 in BT.2020, through a gamma of 2.4 and BT.2087's matrix to sRGB.
        self.assertEqual(pixel("", says="in bt2020 (assumed) converted to srgb"), [239, 63, 5])
        self.assertEqual(pixel("--primaries bt709"), [200, 100, 50])
        self.assertEqual(pixel("--as-coded"), [200, 100, 50])

    def test_the_summary_gives_ffmpeg_the_matrix(self):
        self.shell("yuvgpu to-yuv a.png --format YUV444M --matrix bt709 -o a.y4m")
        flags = re.search("give it (.*)", self.stderr)[1]
        self.assert_colour(self.shell(f"ffmpeg -v error -i a.y4m {flags} -pix_fmt rgb24 -f rawvideo -"), tolerance=2)

    def test_pngs_are_piped_to_y4m_at_a_rate(self):
        y4m = self.shell("cat a.png a.png a.png | yuvgpu to-yuv - --format YUV420 --y4m --fps 29.97 -o -")
        self.assertIn(b" F30000:1001 ", y4m)
        self.assertEqual(y4m.count(b"FRAME\n"), 3)
        self.shell("ffmpeg -v error -f lavfi -i testsrc=s=16x16 -frames 3 -f apng b.png")
        self.shell("yuvgpu to-yuv b.png --format YUV420 -o b.yuv", status=2, says="animated PNG")


class Dumps(ToolTest):
    def dump(self, pixel_format, filters="null", size="1280x720"):
        soft = f"mandelbrot=s={size},hue=s=0.4,noise=c0s=6,gblur=sigma=1"
        self.shell(f"ffmpeg -y -v error -f lavfi -i {soft},{filters} -frames 1 -pix_fmt {pixel_format} -f rawvideo dump")

    def test_rgb_is_recognised(self):
        for pixel_format in ("rgb24", "bgra"):
            self.dump(pixel_format)
            self.assertLess(max(guess["confidence"] for guess in self.json("yuvgpu identify dump --quiet", says="looks like RGB")), 0.5)

    def test_a_dark_last_row_is_not_padding(self):
        self.dump("nv12", "drawbox=y=719:c=black:t=fill")
        self.assertEqual(self.json("yuvgpu identify dump")[0]["height"], 720)

    def test_a_flat_picture_gets_no_confident_guess(self):
        self.shell("ffmpeg -v error -f lavfi -i color=teal:s=640x480 -frames 1 -pix_fmt yuv420p -f rawvideo dump")
        guesses = json.loads(self.shell("yuvgpu identify dump --json || true"))
        self.assertEqual([guess for guess in guesses if guess["confidence"] >= 0.5], [])
        self.shell("ffmpeg -y -v error -f lavfi -i color=white:s=640x480,drawbox=y=240:c=red:t=fill -frames 1 -pix_fmt yuv420p -f rawvideo dump")
        self.assertEqual([guess for guess in json.loads(self.shell("yuvgpu identify dump --json || true")) if guess["confidence"] >= 0.5], [])

    def test_full_range_is_noticed_unless_a_range_is_given(self):
        self.dump("yuv420p", "format=yuv420p,lutyuv=y=val*2-100", "320x240")
        self.shell(f"{CONVERT} dump --format YUV420 --size 320x240 -o a.png", says="--range full")
        self.shell(f"{CONVERT} dump --format YUV420 --size 320x240 --range limited -o a.png")
        self.assertNotIn("warning", self.stderr)

    def test_a_blank_frame_says_nothing_about_range(self):
        chroma = bytes([128] * 2048)
        self.write("blank", bytes(4096) + chroma)
        self.shell(f"{CONVERT} blank --format YUV420 --size 64x64 -o a.png")
        self.assertNotIn("warning", self.stderr)
        self.write("half", bytes(2048) + bytes([100] * 2048) + chroma)
        self.shell(f"{CONVERT} half --format YUV420 --size 64x64 -o a.png", says="50% of the luma is outside the limited range")

    def test_a_monochrome_sensor_gets_no_warning(self):
        for filters in ("hue=s=0", "hue=s=0,noise=c1s=3:c2s=3"):
            self.dump("yuyv422", filters, "640x480")
            self.shell(f"{CONVERT} dump --format YUYV --size 640x480 -o a.png")
            self.assertNotIn("warning", self.stderr)
