"""Video files, and the colour and deinterlacing that the commands apply."""

import json
import math
import signal
import struct
import subprocess
import time

from harness import DATA, PQ, ToolTest, needs_data, turned

CARD = "ffmpeg -v error -f lavfi -i testsrc2=s=96x64:r=25"
BT709 = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv"
CONVERT = "yuvgpu convert --backend cpu"
PICTURE_BYTES = 96 * 64 * 4


class Containers(ToolTest):
    def test_each_kind_gives_the_decoded_frames_in_their_own_matrix(self):
        av1 = "-c:v libaom-av1 -cpu-used 8"
        for name, codec in [("a.mp4", "-c:v libx264"), ("a.mov", "-c:v libx264"), ("a.mkv", "-c:v ffv1"), ("a.webm", "-c:v libvpx-vp9"),
                            ("a.avi", "-c:v libx264"), ("a.ts", "-c:v mpeg2video"), ("a.m2ts", "-c:v libx264"), ("a.h264", "-c:v libx264"),
                            ("a.hevc", "-c:v libx265 -x265-params log-level=none"), ("a.obu", av1)]:
            with self.subTest(name):
                self.shell(f"{CARD} -frames 4 {BT709} {codec} {name}; ffmpeg -v error -i {name} -f rawvideo - > a.yuv; cp {name} unnamed")
                right = self.shell(f"{CONVERT} a.yuv --format YUV420 --size 96x64 --matrix bt709 --range limited --siting left -o -")
                self.assertEqual(len(right), 4 * PICTURE_BYTES)
                self.assertEqual(self.shell(f"{CONVERT} {name} -o -", says="bt709, limited"), right)
                self.assertEqual(self.shell(f"cat unnamed | {CONVERT} - --start 1 --frames 2 -o -"), right[PICTURE_BYTES : 3 * PICTURE_BYTES])
                self.assertNotIn("warning", self.stderr)

    def test_ffmpeg_is_loaded_only_when_it_is_needed_and_its_absence_gives_a_command_that_works(self):
        self.assertNotIn(b"libav", self.shell("ldd $(command -v yuvgpu)"))
        self.shell(f"{CARD} -frames 1 -pix_fmt yuv444p {BT709} a.mp4; mkdir alone; cp $(command -v yuvgpu) alone")
        self.shell("alone/yuvgpu convert a.mp4 -o x.png", status=2, says="cannot be loaded")
        self.shell(self.stderr.splitlines()[-1].replace("ffmpeg", "ffmpeg -v error"))
        self.shell("yuvgpu check a.mp4 --against frame.png --tolerance 0.51")

    def test_an_image_is_upright_and_raw_output_is_as_coded(self):
        self.shell(f"{CARD} -frames 1 a.mp4")
        self.write("turned.mp4", turned(self.read("a.mp4")))
        self.shell(f"{CONVERT} turned.mp4 -o upright.png", says="turned by 270")
        self.shell("ffmpeg -v error -i turned.mp4 player.y4m; yuvgpu check a.mp4 --rotate 270 --against upright.png")
        self.shell(f"{CONVERT} turned.mp4 --flip h -o mirror.png; yuvgpu check a.mp4 --rotate 270 --flip h --against mirror.png")
        self.assertIn(b"W64 H96", self.read("player.y4m")[:40])
        self.assertEqual(self.shell(f"{CONVERT} turned.mp4 -o -"), self.shell(f"{CONVERT} a.mp4 -o -"))
        self.shell(f"{CONVERT} turned.mp4 --as-coded -o coded.png; yuvgpu check a.mp4 --against coded.png")

    def test_a_truncated_file_gives_its_whole_frames_and_a_warning(self):
        for name, options in [("a.mp4", "-movflags faststart"), ("a.mkv", ""), ("a.avi", ""), ("a.h264", "")]:
            with self.subTest(name):
                self.shell(f"{CARD} -vf noise=alls=30:allf=t -frames 12 -c:v libx264 -qp 10 -bf 0 {options} {name}")
                whole = self.shell(f"{CONVERT} {name} -o -")
                self.write("cut", self.read(name)[: len(self.read(name)) * 5 // 8])
                part = self.shell(f"{CONVERT} cut -o -", says="warning: cut is damaged or cut short")
                self.assertGreaterEqual(len(part), 5 * PICTURE_BYTES)
                self.assertEqual(part, whole[: len(part)])

    def test_the_first_signal_ends_a_job_whose_input_has_stalled(self):
        for name, codec in [("a.mkv", "ffv1"), ("a.webm", "libvpx-vp9"), ("a.avi", "ffv1")]:
            with self.subTest(name):
                self.shell(f"{CARD} -frames 50 -c:v {codec} {name}")
                job = self.start(*f"{CONVERT} - --quiet -o -".split(), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
                first_half = self.read(name)[: len(self.read(name)) // 2]
                self.write("half", first_half)
                whole_frames = self.shell(f"{CONVERT} half -o -")
                job.stdin.write(first_half)
                job.stdin.flush()
                job.stdout.read(len(whole_frames) - PICTURE_BYTES)
                time.sleep(0.5)  # For the last frame, after which it waits inside FFmpeg.
                job.send_signal(signal.SIGTERM)
                self.assertEqual(job.wait(30), 1)
                self.assertIn(b"interrupted", job.stderr.read())

    def test_a_change_of_size_works_for_images_and_stops_raw_output(self):
        self.shell(f"{CARD} -frames 2 -f h264 - > a.h264; {CARD} -frames 2 -s 48x32 -f h264 - >> a.h264")
        self.shell(f"{CONVERT} a.h264 -o f%d.ppm")
        self.assertEqual([self.read(f"f{n}.ppm").split()[1] for n in range(4)], [b"96", b"96", b"48", b"48"])
        self.assertEqual(len(self.shell(f"{CONVERT} a.h264 -o -", status=1, says="48x32 after 96x64")), 2 * PICTURE_BYTES)

    def test_no_video_and_playlists_are_refused(self):
        self.shell(f"ffmpeg -v error -f lavfi -i sine=d=0.1 sound.mp4; {CARD} -frames 1 a.ts")
        self.shell(f"{CONVERT} sound.mp4 -o x.png", status=2, says="has no video")
        self.write("list.mp4", b"ffconcat version 1.0\nfile a.ts\n")
        self.write("list.ts", b"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na.ts\n#EXT-X-ENDLIST\n")
        for name in ("list.mp4", "list.ts"):
            self.shell(f"{CONVERT} {name} -o x.png", status=2, says="playlists are not followed")


class Colour(ToolTest):
    def test_hdr_is_tone_mapped_for_an_image_and_tagged_for_what_it_holds(self):
        self.shell(f"{CARD} -frames 1 {PQ} -c:v libx265 -x265-params log-level=none:max-cll=600,100 a.mp4")
        self.shell(f"{CONVERT} a.mp4 -o mapped.png", says="pq in bt2020 tone-mapped from 600 nits to srgb")
        self.assertIn(b"sRGB", self.read("mapped.png"))
        self.shell("yuvgpu check a.mp4 --to-transfer srgb --peak 600 --against mapped.png --tolerance 0.51")
        self.shell(f"{CONVERT} a.mp4 --as-coded -o coded.png", says="left as it is coded")
        self.assertIn(b"cICP\x09\x10\x00\x01", self.read("coded.png"))
        self.assertIn(b"HDR is shown with no conversion", self.shell("yuvgpu check a.mp4 --against coded.png", status=1))
        self.shell(f"{CONVERT} a.mp4 -o - | yuvgpu check a.mp4 --against - --tolerance 0.51")

    def test_a_peak_that_was_stated_before_the_start_holds(self):
        for nits in (600, 4000):
            self.shell(f"{CARD} -frames 3 {PQ} -c:v libx265 -x265-params log-level=none:max-cll={nits},100 -f hevc - >> a.hevc")
        self.shell(f"{CONVERT} a.hevc --start 5 -o a.png", says="from 4000 nits")

    def test_what_ffprobe_prints_can_be_passed_on(self):
        flags = {"color_space": "--matrix", "color_range": "--range", "color_primaries": "--primaries", "color_transfer": "--transfer",
                 "chroma_location": "--siting", "field_order": "--field-order"}
        for matrix, levels, primaries, curve, siting, fields in [
            ("bt709", "tv", "bt709", "bt709", "left", "tff"), ("bt2020nc", "pc", "bt2020", "smpte2084", "topleft", "bff"),
            ("bt2020c", "tv", "smpte432", "arib-std-b67", "top", "prog"), ("bt470bg", "pc", "bt470bg", "bt470bg", "center", "tff"),
            ("smpte170m", "tv", "smpte170m", "smpte170m", "left", "bff"), ("smpte240m", "tv", "smpte431", "iec61966-2-1", "left", "prog"),
            ("chroma-derived-nc", "tv", "smpte240m", "bt2020-10", "left", "prog"), ("unknown", "tv", "unknown", "unknown", "left", "prog"),
        ]:
            with self.subTest(f"{matrix} {curve} {fields}"):
                stated = f"setparams=field_mode={fields}:range={levels}:colorspace={matrix}:color_primaries={primaries}:color_trc={curve}"
                self.shell(f"{CARD} -frames 1 -vf format=yuv420p,{stated} -chroma_sample_location {siting} -c:v libx264 {'-flags +ildct' * (fields != 'prog')} -y a.mkv")
                self.shell("ffmpeg -v error -i a.mkv -f rawvideo -y a.yuv")
                probed = json.loads(self.shell("ffprobe -v error -show_streams -show_optional_fields always -of json a.mkv"))["streams"][0]
                passed_on = " ".join(f"{flag} {probed[key]}" for key, flag in flags.items())
                wanted = "--to-transfer srgb --deinterlace bob -o -"
                self.assertTrue(self.shell(f"{CONVERT} a.yuv --format YUV420 --size 96x64 {passed_on} {wanted}") == self.shell(f"{CONVERT} a.mkv {wanted}"), passed_on)

    def test_other_spellings(self):
        self.shell("yuvgpu pattern --format YUV420 --size 16x8 --kind noise -o a.y4m")
        for theirs, ours in [("--matrix BT.709", "--matrix bt709"), ("--siting bottomleft", "--siting bottom-left"), ("--rotate -90", "--rotate 270"),
                             ("--rotate=-270", "--rotate 90"), ("--deinterlace bob --field-order bff", "--deinterlace bob --field-order bottom")]:
            self.assertEqual(self.shell(f"{CONVERT} a.y4m {theirs} -o -"), self.shell(f"{CONVERT} a.y4m {ours} -o -"), theirs)
        for wrong in ("--rotate 9.0", "--rotate -45", "--range ...", "--transfer log100"):
            self.shell(f"{CONVERT} a.y4m {wrong} -o -", status=2, says="the choices are")

    def test_nonsense_is_refused_before_any_output(self):
        self.shell("yuvgpu pattern --format YUV420 --size 16x16 -o a.y4m")
        for flags, cause in [("--peak -5", "--peak"), ("--peak 20000", "peak"), ("--to-transfer hlg", "input only"), ("--field-rate", "--deinterlace")]:
            self.shell(f"{CONVERT} a.y4m {flags} -o out.rgba", status=2, says=cause)
        self.assertFalse((self.dir / "out.rgba").exists())

    def test_what_cannot_be_applied_is_named(self):
        self.shell(f"{CARD} -frames 1 -bsf:v h264_metadata=matrix_coefficients=14 a.mp4; {CARD} -frames 1 -vf setparams=color_trc=log100 b.mp4")
        self.shell(f"{CONVERT} a.mp4 -o x.png", status=2, says="ICtCp")
        self.shell(f"{CONVERT} b.mp4 -o x.png --quiet", says="warning: the source has a logarithmic transfer curve")
        self.shell(f"{CONVERT} b.mp4 --to-transfer srgb -o x.png", status=2, says="logarithmic")

    @needs_data
    def test_a_real_hdr_photograph(self):
        self.shell(f"yuvgpu convert {DATA}/seine_hdr_rec2020.avif -o a.png", says="tone-mapped")
        self.shell(f"yuvgpu check {DATA}/seine_hdr_rec2020.avif --against a.png --tolerance 0.6")


class Fields(ToolTest):
    def setUp(self):
        super().setUp()
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=192x128:r=50,gblur=sigma=0.7,scroll=h=0.01 -frames 12 -pix_fmt gray whole.y4m")
        self.shell("ffmpeg -v error -i whole.y4m -vf tinterlace=interleave_top,setfield=tff fields.y4m")

    def psnr(self, flags, **how):
        ours = self.shell(f"{CONVERT} fields.y4m --field-rate {flags} -o -", **how)[::4]
        original = self.shell(f"{CONVERT} whole.y4m -o -")[::4]
        self.assertEqual(len(ours), len(original))
        return 10 * math.log10(255**2 * len(ours) / sum((a - b) ** 2 for a, b in zip(ours, original)))

    def test_the_stated_order_is_used_and_a_wrong_one_is_noticed(self):
        right = self.psnr("--deinterlace adaptive")
        self.assertNotIn("warning", self.stderr)
        self.assertGreater(right, 35)
        self.assertLess(self.psnr("--deinterlace adaptive --field-order bottom", says="try --field-order top"), right - 6)

    def test_starting_later_gives_the_frames_of_a_full_run(self):
        self.shell("ffmpeg -v error -i fields.y4m -pix_fmt yuv420p -flags +ildct fields.mp4; ffmpeg -v error -i fields.y4m -f rawvideo fields.yuv")
        for source, backend in [("fields.y4m", "vulkan"), ("fields.mp4", "cpu"), ("- --format gray --size 192x128 --field-rate < fields.yuv", "gles")]:
            convert = f"yuvgpu convert {source} --deinterlace adaptive --backend {backend} -o -"
            full = self.shell(convert)
            frame = len(full) // 6
            for start in (1, 2, 5):
                self.assertTrue(self.shell(f"{convert} --start {start} --frames 2") == full[start * frame : (start + 2) * frame], f"{source} from {start}")
        self.shell(f"{convert} --start 7", status=2, says="holds 6 frames")

    def test_convert_weaves_unless_asked_and_numbers_each_field(self):
        self.shell(f"{CONVERT} fields.y4m -o - | yuvgpu check fields.y4m --against -", says="--deinterlace adaptive")
        self.shell(f"{CONVERT} fields.y4m --deinterlace bob --field-rate --start 2 --frames 1 -o f%d.png")
        self.assertEqual(sorted(path.name for path in self.dir.glob("f?.png")), ["f4.png", "f5.png"])
        self.assertEqual(struct.unpack(">II", self.read("f5.png")[16:24]), (192, 128))



