"""AVIF and HEIC images, beside what their libraries' own programs make of them."""

import boxes
from harness import png
from videos import CODECS, CONVERT, FFMPEG, ORANGE, VideoTest

# Smooth, so that it does not matter how chroma is filtered, and different in each corner.
WIDTH, HEIGHT = 128, 128
RAMPS = bytes(value for y in range(HEIGHT) for x in range(WIDTH) for value in (60 + x, 60 + y, 200 - x // 2))


class Photographs(VideoTest):
    def setUp(self):
        super().setUp()
        self.write("source.png", png(WIDTH, HEIGHT, RAMPS))
        self.shell(f"{FFMPEG} -i source.png -vf \"format=rgba,geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a='128+X'\" clear.png")

    def assert_shows(self, name, source="source.png", steps="null", within=4):
        wanted = self.shell(f"{FFMPEG} -i {source} -vf format=rgba,{steps} -f rawvideo -")
        pixels = self.picture(name)[1]
        self.assert_no_warning()
        self.assertEqual(len(pixels), len(wanted))
        self.assertLessEqual(max(abs(a - b) for a, b in zip(pixels, wanted)), within)

    def coded(self, codec, steps="null", layout="yuv420p"):
        quality = "-crf 0 -b:v 0" if codec == "av1" else "-x265-params log-level=none:lossless=1"
        self.shell(f"{FFMPEG} -i clear.png -vf {steps},scale=out_range=pc:out_color_matrix=bt601,format={layout} -color_range pc {CODECS[codec]} {quality} tile.mp4")
        return self.read("tile.mp4")

    def test_what_avifenc_writes(self):
        for options in ["-y 444", "-y 422 -d 10", "-y 420 -r limited", "-y 420 -d 12", "-y 444 --cicp 1/13/8", "-y 420 --grid 2x2", "-y 420 --cicp 1/13/1"]:
            for source in ("source.png", "clear.png"):
                with self.subTest(f"{options} {source}"):
                    self.shell(f"avifenc -s 10 --min 0 --max 0 {options} {source} a.avif; avifdec a.avif theirs.png")
                    self.assert_shows("a.avif", source)
                    self.assert_shows("a.avif", "theirs.png", within=3)
        self.shell("avifenc -s 10 --lossless clear.png a.avif; avifenc -s 10 --min 0 --max 0 --premultiply -y 444 clear.png b.avif")
        self.assert_shows("a.avif", "clear.png", within=0)
        self.picture("a.avif --matrix bt709", says="warning: the input is decoded as RGB")
        self.assert_shows("b.avif", "clear.png")
        self.shell("avifenc -s 10 -y 400 clear.png a.avif; avifdec a.avif theirs.png")
        self.assert_shows("a.avif", "theirs.png", within=1)

    def test_grids_turns_mirrors_and_crops(self):
        colours = boxes.nclx(1, 13, 6, True)
        crop = boxes.clap((120, 100), 10, 20, 90, 70)
        for codec in ("hevc", "av1"):
            tiles = [self.coded(codec, f"crop=64:64:{x}:{y}") for y in (0, 64) for x in (0, 64)]
            for properties, steps in [([], "null"), ([boxes.box("irot", b"\1")], "transpose=cclock"), ([boxes.box("irot", b"\2")], "hflip,vflip"),
                                      ([boxes.box("imir", b"\0")], "vflip"), ([boxes.box("imir", b"\1")], "hflip"),
                                      ([crop, boxes.box("irot", b"\3"), boxes.box("imir", b"\1")], "crop=90:70:10:20,transpose=clock,hflip"),
                                      ([boxes.box("irot", b"\1"), boxes.box("imir", b"\0")], "transpose=cclock,vflip")]:
                with self.subTest(f"{codec} {steps}"):
                    self.write("a", boxes.heif(tiles, (64, 64), columns=2, size=(120, 100), properties=[colours, *properties]))
                    self.assert_shows("a", steps=f"crop=120:100:0:0,{steps}")

    def test_heic_of_each_depth_and_with_alpha(self):
        alpha = self.coded("hevc", "alphaextract", "gray")
        for layout in ("yuv420p", "yuv422p10le", "yuv444p12le"):
            with self.subTest(layout):
                self.write("a.heic", boxes.heif([self.coded("hevc", layout=layout)], (WIDTH, HEIGHT), properties=[boxes.nclx(1, 13, 6, True), boxes.box("irot", b"\1")]))
                self.assert_shows("a.heic", steps="transpose=cclock")
        self.write("a.heic", boxes.heif([self.coded("hevc")], (WIDTH, HEIGHT), properties=[boxes.nclx(1, 13, 6, True)], alpha=alpha))
        self.shell("heif-convert a.heic theirs.png")
        self.assert_shows("a.heic", "theirs.png", within=3)
        self.assertEqual(self.shell(f"cat a.heic | {CONVERT} - -o -"), self.picture("a.heic")[1])

    def test_colour_profiles_and_hdr(self):
        for codec in ("hevc", "av1"):
            def with_colours(*properties):
                self.write("a", boxes.heif([self.coded(codec)], (WIDTH, HEIGHT), properties=properties))
                return "a"

            with self.subTest(codec):
                plain = boxes.nclx(2, 2, 6, True)
                wanted = self.picture(with_colours(plain) + " --primaries display-p3 --transfer srgb")
                self.assertEqual(self.picture(with_colours(plain, boxes.box("colr", b"prof", boxes.icc_profile("p3")))), wanted)
                self.assertEqual(self.picture(with_colours(boxes.nclx(12, 13, 6, True))), wanted)
                self.picture(with_colours(boxes.box("colr", b"prof", boxes.icc_profile("adobe", "Wide"))), says='ICC profile "Wide"')
                self.picture(with_colours(boxes.nclx(9, 16, 9, True), boxes.box("clli", b"\2\x58\0\1")), says="pq in bt2020 tone-mapped from 600 nits")

    def test_a_matrix_that_cannot_be_right_is_named(self):
        for codec in ("hevc", "av1"):
            for matrix in (0, 3, 99):
                with self.subTest(f"{codec} {matrix}"):
                    self.write("a", boxes.heif([self.coded(codec)], (WIDTH, HEIGHT), properties=[boxes.nclx(1, 13, 6, True)]))
                    wanted = self.picture("a")
                    self.write("a", boxes.heif([self.coded(codec)], (WIDTH, HEIGHT), properties=[boxes.nclx(1, 13, matrix, True)]))
                    shown = self.picture("a", says="warning: a: it states")
                    if "libheif cannot apply" not in self.stderr:
                        self.assertIn("its matrix is taken as unstated", self.stderr)
                        self.assertEqual(shown, wanted)

    def test_what_an_old_libavif_misreads_is_right_or_named(self):
        def assert_right_or_named(wanted, words):
            if self.picture("a.avif") != wanted:
                self.assertIn(words, self.stderr)

        left, right = (self.coded("av1", f"crop=64:64:{x}:0") for x in (0, 64))
        grid = {"tile_size": (64, 64), "columns": 2, "size": (128, 64)}
        self.write("a.avif", boxes.heif([left, right], **grid))
        wanted = self.picture("a.avif")
        self.assert_no_warning()
        self.write("a.avif", boxes.heif([right, left], **grid).replace(b"dimg\0\1\0\2\0\2\0\3", b"dimg\0\1\0\2\0\3\0\2"))
        assert_right_or_named(wanted, "its tiles are stored out of order")

        self.write("a.avif", boxes.heif([left, right], **grid, alpha=self.coded("av1", "crop=128:64:0:0,format=gray,geq=lum=99", "gray")))
        wanted = self.picture("a.avif")
        self.assert_no_warning()
        self.write("a.avif", boxes.heif([left, right], **grid, alpha=self.coded("av1", "crop=64:64:0:0,format=gray,geq=lum=99", "gray"), alpha_of_tiles=True))
        assert_right_or_named(wanted, "its alpha is stored tile by tile")

    def test_an_animation_with_an_alpha_track(self):
        self.shell(f"{FFMPEG} -f lavfi -i color=0xc86432:s=64x48 -f lavfi -i \"color=s=64x48,format=gray,geq=lum=40*N+10\" -map 0 -map 1 -t 0.2 "
                   f"-color_range:v:1 pc {CODECS['av1']} -crf 0 -b:v 0 a.avif")
        pixels, frame = self.shell(f"{CONVERT} a.avif -o -"), 64 * 48 * 4
        for number in range(5):
            self.assert_near(pixels[number * frame : (number + 1) * frame], (*ORANGE, 40 * number + 10))
        self.assertEqual(self.shell(f"{CONVERT} a.avif --start 3 -o -"), pixels[3 * frame :])
        depth = self.read("a.avif").replace(b"auxiliary:alpha", b"auxiliary:depth")
        if b"auxi\0" not in depth:  # FFmpeg 5 does not say what the track is for.
            depth = b"auxi".join(depth.rsplit(b"ccst", 1))
        self.write("depth.avif", depth)
        self.assert_near(self.shell(f"{CONVERT} depth.avif -o -"), (*ORANGE, 255))

    def test_an_animation_that_libavif_refuses_is_a_video_to_ffmpeg(self):
        self.shell(f"{self.flat((123, 91, 175))} {CODECS['av1']} -crf 0 -b:v 0 a.avif")
        header = boxes.body_of(self.read("a.avif"), "tkhd")
        self.write("a.avif", self.read("a.avif").replace(header, header[:-8] + bytes(8)))  # The track has no size, as one of sound has none.
        self.assert_near(self.picture("a.avif", says="FFmpeg stands in for libavif")[1], ORANGE)

    def test_the_libraries_are_loaded_only_when_needed_and_a_missing_one_is_named(self):
        self.assertNotRegex(self.shell("ldd $(command -v yuvgpu)").decode(), "avif|heif")
        self.write("a.heic", boxes.heif([self.coded("hevc")], (WIDTH, HEIGHT)))
        self.shell("avifenc -s 10 source.png a.avif; mkdir bin lib; cp $(command -v yuvgpu) bin; cp $(dirname $(command -v yuvgpu))/../lib/yuvgpu-ffmpeg* lib")
        self.shell("bin/yuvgpu convert a.heic -o x.png", status=2, says="with libheif cannot be loaded")
        self.shell("bin/yuvgpu convert a.avif -o x.png", says="warning: the module that decodes AVIF with libavif cannot be loaded")

    def test_damaged_and_huge_images_are_refused_with_their_cause(self):
        for codec, library in [("hevc", "libheif"), ("av1", "libavif")]:
            self.write("cut", boxes.heif([self.coded(codec)], (WIDTH, HEIGHT))[:-200])
            self.shell(f"{CONVERT} cut -o x.png", status=2, says=f"cannot decode cut: {library} says")
            self.write("huge", boxes.heif([self.coded(codec)], (20000, 100)))
            self.shell(f"{CONVERT} huge -o x.png", status=2, says="20000x100")
