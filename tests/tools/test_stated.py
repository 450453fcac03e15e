"""What only a video's container states, and what its stream states in unusual ways."""

import struct

import boxes
from harness import turned
from videos import CODECS, CONVERT, FFMPEG, ORANGE, VideoTest, card

# Y, U and V of the orange.
FULL_709, LIMITED_601, LIMITED_709 = (118, 92, 180), (123, 91, 175), (117, 96, 174)


class Containers(VideoTest):
    def each_file(self, command, in_mp4, in_matroska, codecs):
        """Yields the names of files in which only the container says these things."""
        for codec in codecs:
            if codec not in ("vp8", "ffv1"):
                name = f"{codec}.{'mov' if codec == 'prores' else 'mp4'}"
                self.shell(f"{command} {CODECS[codec]} {name}")
                self.write(name, boxes.in_sample_entry(self.read(name), *in_mp4))
                yield name
            changes = " ".join(f"--set {change}" for change in in_matroska.split())
            self.shell(f"{command} {CODECS[codec]} {codec}.mkv && mkvpropedit -q {codec}.mkv --edit track:v1 {changes}")
            yield f"{codec}.mkv"

    def test_matrix_and_range(self):
        codecs = [codec for codec in CODECS if codec not in ("mjpeg", "prores")]
        for name in self.each_file(self.flat(FULL_709), [boxes.nclx(1, 1, 1, True)], "colour-matrix-coefficients=1 colour-range=2", codecs):
            with self.subTest(name):
                self.assert_near(self.picture(name, says="bt709, full range")[1], ORANGE)
                self.assert_no_warning()
        for name in self.each_file(card(1), [boxes.nclx(1, 1, 1, False)], "colour-matrix-coefficients=1", ["mjpeg", "prores"]):
            self.picture(name, says="bt709, ")

    def test_hdr(self):
        stated = "colour-matrix-coefficients=9 colour-primaries=9 colour-transfer-characteristics=16 max-content-light=600"
        in_mp4 = [boxes.nclx(9, 16, 9, False), boxes.box("clli", struct.pack(">HH", 600, 100))]
        for name in self.each_file(self.flat((127, 128, 128)) + " -pix_fmt yuv420p10le", in_mp4, stated, ["h264", "hevc", "vp9", "av1", "ffv1", "prores"]):
            with self.subTest(name):
                self.assert_near(self.picture(f"{name} --tone-map clip")[1], (186, 186, 186))
                self.picture(name, says="pq in bt2020 tone-mapped from 600 nits")

    def test_a_contradiction_is_named_and_the_stream_is_believed(self):
        self.shell(f"{self.flat(LIMITED_601)} -bsf:v h264_metadata=matrix_coefficients=6:video_full_range_flag=0 a.mp4")
        self.write("a.mp4", boxes.in_sample_entry(self.read("a.mp4"), boxes.nclx(1, 1, 1, True)))
        self.assert_near(self.picture("a.mp4", says=["another matrix", "another range"])[1], ORANGE)

    def test_crop(self):
        # The coded height is not the visible one, and the crop starts inside a chroma block.
        stated = "pixel-crop-left=5 pixel-crop-top=7 pixel-crop-right=11 pixel-crop-bottom=3 display-width=80 display-height=50"
        for name in self.each_file(card(2, "96x60"), [boxes.clap((96, 60), 5, 7, 80, 50)], stated, CODECS):
            with self.subTest(name):
                whole = self.shell(f"{CONVERT} {name} --crop 0,0,96,60 -o -")
                size, pixels = self.picture(name)
                self.assertEqual(size, (80, 50))
                self.assert_no_warning()
                self.assertNotIn(b"pHYs", self.read("picture.png"))
                # Chroma is not taken from outside a crop, so only its inside is the same.
                self.assertEqual(pixels[(9 * 80 + 2) * 4 : (9 * 80 + 78) * 4], whole[(16 * 96 + 7) * 4 : (16 * 96 + 83) * 4])
                # mkvpropedit may have moved the header to the end.
                piped = f"mkvmerge -q -o again {name}; cat again" if name.endswith("mkv") else f"cat {name}"
                self.assertEqual(self.shell(f"{piped} | {CONVERT} - --frames 1 -o -"), pixels)

    def test_a_crop_in_a_later_track_with_a_turn_and_one_that_does_not_fit(self):
        self.shell(f"{card(1)} a.mp4; {FFMPEG} -f lavfi -i sine=d=0.1 a.flac; mkvmerge -q -o a.mkv a.flac --cropping 0:0,4,0,20 a.mp4")
        self.assertEqual(self.picture("a.mkv")[0], (96, 40))
        self.shell("mkvpropedit -q a.mkv --edit track:v1 --set projection-type=0 --set projection-pose-roll=90")
        self.assertEqual(self.picture("a.mkv", says="turned by 270")[0], (40, 96))
        self.write("both.mp4", turned(boxes.in_sample_entry(self.read("a.mp4"), boxes.clap((96, 64), 0, 4, 96, 40))))
        self.assertEqual(self.picture("both.mp4")[0], (40, 96))
        self.write("wide.mp4", boxes.in_sample_entry(self.read("a.mp4"), boxes.clap((96, 64), 0, 0, 200, 40)))
        # FFmpeg 7 refuses such a file, and FFmpeg 5 leaves the crop to us.
        self.assertRegex(self.shell(f"{CONVERT} wide.mp4 -o x.png 2>&1 || true").decode(), "crop that does not fit|cannot be opened")

    def test_field_order(self):
        for order, code in [("top", 9), ("bottom", 14), ("top", 1), ("bottom", 6)]:
            in_mp4, stated = [boxes.box("fiel", bytes([2, code]))], f"interlaced=1 field-order={code}"
            for name in self.each_file(card(2), in_mp4, stated, ["h264", "hevc", "vp9", "mpeg2", "ffv1", "prores"] if code > 6 else ["prores"]):
                with self.subTest(f"{name} {code}"):
                    bob = f"{CONVERT} {name} --deinterlace bob -o -"
                    self.assertTrue(self.shell(bob, says="woven fields") == self.shell(f"{bob} --field-order {order}"))

    def test_interlacing_with_no_order(self):
        self.shell(f"{card(1)} a.mkv && mkvpropedit -q a.mkv --edit track:v1 --set interlaced=1")
        self.picture("a.mkv --deinterlace bob", says="top field first (assumed)")

    def test_alpha(self):
        clear = f"{FFMPEG} -f lavfi -i color=0xc86432@0.5:s=64x48,format=yuva420p -frames 3"
        for codec in ("vp8", "vp9"):
            self.shell(f"{clear} {CODECS[codec]} a.webm; {FFMPEG} -i a.webm -c copy a.mkv")
            for name in ("a.webm", "a.mkv"):
                self.assert_near(self.shell(f"{CONVERT} {name} -o -"), (*ORANGE, 127))
                self.assert_no_warning()

    def test_alpha_that_cannot_be_joined_is_named(self):
        self.shell(f"{self.flat(LIMITED_601)} -filter_complex 'split[a][b];[b]noise=alls=50,extractplanes=y[c]' -map [c] -map [a] {CODECS['hevc']} two.mp4")
        self.assert_near(self.picture("two.mp4", says="shown opaque")[1], ORANGE)
        self.shell(f"{card(2)} {CODECS['hevc']} a.hevc")
        self.write("a.hevc", boxes.before_pictures(self.read("a.hevc"), "hevc", {0: boxes.sei_unit("hevc", 165, b"\x01\x02\x03\x80")}))
        self.picture("a.hevc", says="shown opaque")

    def test_icc_profiles(self):
        self.shell(f"{self.flat(LIMITED_601)} a.mp4; {FFMPEG} -i a.mp4 -frames 1 a.jpg")
        for primaries, same in [("srgb", "bt709"), ("p3", "display-p3"), ("bt2020", "bt2020")]:
            profile = boxes.icc_profile(primaries)
            self.write("b.mp4", boxes.in_sample_entry(self.read("a.mp4"), boxes.box("colr", b"prof", profile)))
            self.write("b.jpg", b"\xff\xd8\xff\xe2" + struct.pack(">H", len(profile) + 16) + b"ICC_PROFILE\0\1\1" + profile + self.read("a.jpg")[2:])
            for kind in ("mp4", "jpg"):
                self.assertEqual(self.picture(f"b.{kind}"), self.picture(f"a.{kind} --primaries {same} --transfer srgb"))
        # Little CMS takes 64 to 79 with such a profile, whose curve is at 0.26 halfway.
        self.shell(f"{self.flat((71, 128, 128))} grey.mp4")
        self.write("b.mp4", boxes.in_sample_entry(self.read("grey.mp4"), boxes.box("colr", b"prof", boxes.icc_profile("bt2020", gamma=1.945))))
        self.assert_near(self.picture("b.mp4", says="bt709-scene")[1], (79, 79, 79), within=1)
        for profile, name in [(boxes.icc_profile("adobe", "Adobe RGB (1998)"), "Adobe RGB (1998)"), (boxes.icc_profile("p3", "Cinema", 2.6, version=4), "Cinema")]:
            self.write("b.mp4", boxes.in_sample_entry(self.read("a.mp4"), boxes.box("colr", b"prof", profile)))
            self.assert_near(self.picture("b.mp4", says=f'warning: the source has the ICC profile "{name}"')[1], ORANGE)


class Streams(VideoTest):
    def test_hevc_fields(self):
        self.shell(f"{card(4)} -vf setfield=tff -pix_fmt yuv420p whole.y4m")
        for order, first in [("tff", "top"), ("bff", "bottom")]:
            self.shell(f"{FFMPEG} -i whole.y4m -vf setfield={order},separatefields,setsar=1 {CODECS['hevc']}:interlace={order}:lossless=1 a.mp4")
            for name in ("a.mp4", "a.ts"):
                self.shell(f"[ {name} = a.mp4 ] || {FFMPEG} -i a.mp4 -c copy {name}")
                woven = self.shell(f"{CONVERT} whole.y4m --siting left --field-order {first} --deinterlace bob --field-rate -o -")
                fields = self.shell(f"{CONVERT} {name} --siting left --deinterlace bob -o -")
                self.assertEqual(len(fields), 8 * 96 * 64 * 4)
                self.assertTrue(fields == woven)

    def orientations(self, codec, messages):
        self.shell(f"{card(6)} {CODECS[codec]}{':keyint=4:min-keyint=4:open-gop=0:bframes=0' if codec == 'hevc' else ' -g 4 -bf 0'} a.{codec}")
        self.write("sei", boxes.before_pictures(self.read(f"a.{codec}"), codec, messages))
        self.shell(f"{CONVERT} sei -o f%d.ppm")
        return "".join("t" if self.read(f"f{n}.ppm").split()[1] == b"64" else "-" for n in range(6))

    def test_how_long_an_orientation_lasts(self):
        for codec in ("h264", "hevc"):
            with self.subTest(codec):
                turn, cancel = boxes.orientation_message(codec, 1), boxes.orientation_message(codec, cancels=True)
                self.assertEqual(self.orientations(codec, {0: turn, 4: turn}), "tttttt")
                self.assertEqual(self.orientations(codec, {1: turn}), "-ttt--")
                self.assertEqual(self.orientations(codec, {0: turn, 2: cancel}), "tt----")
                self.assertEqual(self.orientations(codec, {0: turn, 2: boxes.orientation_message(codec, 0)}), "tt----")
                self.assertEqual(self.orientations(codec, {0: boxes.orientation_message(codec, 1, persists=False)}), "t-----")

    def test_each_orientation_flips_first_and_then_turns(self):
        self.shell(f"{card(2)} -bf 0 a.h264; {CONVERT} a.h264 --start 1 -o plain.png")
        for quarters, across, down in [(1, 0, 0), (2, 0, 0), (3, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, 0, 1), (3, 1, 1)]:
            self.write("sei", boxes.before_pictures(self.read("a.h264"), "h264", {0: boxes.orientation_message("h264", quarters, across, down)}))
            steps = ",".join(["hflip"] * across + ["vflip"] * down + ["transpose=cclock"] * quarters)
            self.assertTrue(self.picture("sei --start 1")[1] == self.shell(f"{FFMPEG} -i plain.png -vf {steps} -pix_fmt rgba -f rawvideo -"), steps)

    def test_a_matrix_that_cannot_be_is_taken_as_unstated(self):
        for codec, code in [("h264", 0), ("h264", 3), ("hevc", 0), ("hevc", 3)]:
            self.shell(f"{self.flat(LIMITED_601)} {CODECS[codec]} -bsf:v {codec}_metadata=matrix_coefficients={code} a.mp4")
            self.assert_near(self.picture("a.mp4", says=["taken as unstated", "bt601 (assumed)"])[1], ORANGE)
        # Some ProRes has zeros for all three codes.
        self.shell(f"{self.flat(LIMITED_601)} -c:v prores_ks -pix_fmt yuv444p10le a.mov")
        self.write("a.mov", b"icpf".join(part[:14] + bytes(3) + part[17:] if n else part for n, part in enumerate(self.read("a.mov").split(b"icpf"))))
        self.assert_near(self.picture("a.mov", says="bt601 (assumed)")[1], ORANGE)

    def test_formats_with_a_default_matrix_of_their_own(self):
        for name, codec in [("a.avif", CODECS["av1"]), ("a.webm", CODECS["vp8"]), ("a.mpg", "-c:v mpeg1video"), ("a.flv", "-c:v flv1")]:
            self.shell(f"{self.flat(LIMITED_601, (1280, 720), 1)} {codec} {name}")
            self.assert_near(self.picture(name, says="bt601")[1], ORANGE, within=3)
        self.shell(f"{self.flat(LIMITED_709, (1280, 720), 1)} a.mp4")
        self.assert_near(self.picture("a.mp4", says="bt709 (assumed)")[1], ORANGE)

    def test_video_that_is_coded_as_rgb(self):
        for name, codec, layout in [("mkv", "libx264rgb -qp 0", "rgb24"), ("webm", "libvpx-vp9 -lossless 1", "gbrp"), ("mkv", "ffv1", "bgr0"),
                                    ("mkv", "ffv1", "bgra"), ("mkv", "ffv1", "gbrp12le"), ("avi", "utvideo", "gbrap"), ("avi", "rawvideo", "bgr24"),
                                    ("mov", "qtrle", "argb"), ("mov", "qtrle", "rgb555be"), ("mov", "png", "rgba64be"), ("mov", "png", "pal8")]:
            with self.subTest(f"{codec} {layout}"):
                self.shell(f"{card(2)} -vf \"format=rgba,geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a='X*2'\" -c:v {codec} -pix_fmt {layout} a.{name}")
                theirs = self.shell(f"{FFMPEG} -i a.{name} -sws_flags accurate_rnd -pix_fmt rgba -f rawvideo -")
                ours = self.shell(f"{CONVERT} a.{name} -o -", says="rgb, full range")
                self.assert_no_warning()
                self.assertEqual(len(ours), len(theirs))
                has_bytes = not layout.endswith(("le", "be"))
                self.assertLessEqual(max(abs(a - b) for a, b in zip(ours, theirs)), 0 if has_bytes else 1)

    def test_ycgco(self):
        # H.273's equations give these codes for the orange.
        for levels, codes in [(1, (113, 116, 203)), (0, (113, 117, 192))]:
            self.shell(f"{self.flat(codes)} -qp 0 -bsf:v h264_metadata=matrix_coefficients=8:video_full_range_flag={levels} a.mp4")
            for backend in ("vulkan", "gles", "cpu"):
                self.assert_near(self.shell(f"yuvgpu convert a.mp4 --backend {backend} -o -", says="ycgco"), ORANGE, within=1)
