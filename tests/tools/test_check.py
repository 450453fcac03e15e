import xml.etree.ElementTree as ElementTree

from harness import ToolTest, png, turned


class Check(ToolTest):
    def setUp(self):
        super().setUp()
        self.shell("yuvgpu pattern -o in.y4m --format YUV420 --size 32x24 --kind noise --frames 3")

    def test_every_frame_counts(self):
        rgb = bytearray(self.shell("yuvgpu convert in.y4m --backend cpu --to rgb8 -o -"))
        self.write("right.rgb", rgb)
        result = self.json("yuvgpu check in.y4m --against right.rgb --to rgb8")
        self.assertTrue(result["pass"] and result["frames"] == 3 and 0.4 < result["max_error"] <= 0.5)
        rgb[-1] ^= 0x80
        self.write("wrong.rgb", rgb)
        said = self.shell("yuvgpu check in.y4m --against wrong.rgb --to rgb8 --diff heat.png", 1).decode()
        self.assertIn("In frame 2, blue at 31,23", said)
        self.assertIn("1 pixel is beyond the tolerance, within 1x1 at 31,23", said)
        self.assertNotIn("edge", said)
        self.assertTrue(self.read("heat.png").startswith(b"\x89PNG"))
        self.shell("yuvgpu check in.y4m --against wrong.rgb --to rgb8 --diff heat-%02d.png", 1)
        self.assertEqual(self.read("heat-02.png"), self.read("heat.png"))
        self.shell("yuvgpu check in.y4m --against wrong.rgb --to rgb8 --tolerance 129")
        self.shell("yuvgpu check in.y4m --against right.rgb", 2, "cut short")

    def test_scaling_and_adjustments_are_part_of_the_reference(self):
        flags = ["--region -1.5,2.25,30,20", "--scaler lanczos", "--no-antialias", "--brightness 0.1", "--contrast 0.8", "--saturation 0.5"]
        asked = "in.y4m --frames 1 --scale 16x12 --opacity 0.5"
        self.shell(f"yuvgpu convert {asked} {' '.join(flags)} --backend cpu -o theirs.png")
        reported = self.json(f"yuvgpu check {asked} {' '.join(flags)} --against theirs.png")["best_match"]
        expected = {"region": [-1.5, 2.25, 30, 20], "scaler": "lanczos", "antialias": False, "brightness": 0.1, "contrast": 0.8, "saturation": 0.5, "opacity": 0.5}
        self.assertEqual({key: reported[key] for key in expected}, expected)
        for left_out in flags:
            self.shell(f"yuvgpu check {asked} {' '.join(flag for flag in flags if flag != left_out)} --against theirs.png", 1)
        said = self.shell(f"yuvgpu check {asked} {' '.join(flags)} --matrix bt709 --against theirs.png", 1)
        self.assertIn(b"the matrix is bt601, not bt709", said)

    def test_too_few_or_too_many_frames_fail_with_both_counts(self):
        rgb = self.shell("yuvgpu convert in.y4m --backend cpu --to rgb8 -o -")
        frame = len(rgb) // 3
        self.shell("ffmpeg -v error -i in.y4m -c:v ffv1 in.mkv")
        for source in ("in.y4m", "in.mkv", "<(cat in.y4m)"):
            for count, flags, counted in [(2, "", (2, 3)), (2, "--frames 3", (2, 3)), (1, "--frames 2", (1, 2)), (6, "", (6, 3)), (4, "--frames 5", (4, 3)),
                                          (2, "--frames 2", None), (6, "--frames 3", None), (3, "--frames 9", None), (3, "--frames 1", None)]:
                with self.subTest(f"{count} for {source} {flags}"):
                    self.write("theirs.rgb", (rgb * 2)[: count * frame])
                    result = self.json(f"yuvgpu check {source} --against theirs.rgb --to rgb8 {flags}", status=int(counted is not None))
                    self.assertEqual(result["pass"], counted is None)
                    self.assertEqual((result["rgb_frames"], result["yuv_frames"]), counted or (result["frames"],) * 2)
        check = "yuvgpu check in.y4m --against - --to rgb8"
        self.assertIn(b"FAIL: too few RGB frames: there are 2, for 3 frames of YUV", self.shell(check, 1, stdin=rgb[: 2 * frame]))
        self.assertIn(b"FAIL: too many RGB frames: there are 6, for 3 frames of YUV", self.shell(check, 1, stdin=rgb * 2))
        self.assertNotIn(b"Only", self.shell(f"{check} --start 1", stdin=rgb[frame:]))

    def test_a_pipe_that_never_ends_fails_and_so_does_an_empty_one(self):
        self.shell("yuvgpu convert in.y4m --backend cpu -o right.rgba")
        endless = self.json("yuvgpu check in.y4m --against <(cat right.rgba /dev/zero)", status=1)
        self.assertIn("too many RGB frames: there are at least 1004, for 3 frames of YUV", endless["explanation"])
        said = self.shell("yuvgpu check /dev/zero --format NV12 --size 32x24 --against right.rgba --tolerance 255", 1)
        self.assertIn(b"there are 3, for at least 1003 frames of YUV", said)
        self.shell("yuvgpu check in.y4m --against -", 2, "standard input is empty")

    def test_upright_raw_frames_get_a_hint(self):
        self.shell("ffmpeg -v error -i in.y4m -c:v libx264 plain.mp4")
        self.write("phone.mp4", turned(self.read("plain.mp4")))
        self.shell("yuvgpu convert phone.mp4 --rotate 270 --backend cpu -o upright.rgba; yuvgpu check phone.mp4 --rotate 270 --against upright.rgba")
        self.assertIn(b"give --rotate", self.shell("yuvgpu check phone.mp4 --against upright.rgba", 1))
        self.assertNotIn(b"give --rotate", self.shell("yuvgpu check plain.mp4 --against upright.rgba", 1))

    def test_images_on_a_pipe_are_said_to_be_compared_as_coded(self):
        self.shell("ffmpeg -v error -i in.y4m -c:v libx264 plain.mp4")
        self.write("phone.mp4", turned(self.read("plain.mp4")))
        self.shell("yuvgpu convert phone.mp4 --backend cpu -o upright.png; yuvgpu convert plain.mp4 --backend cpu -o coded.png")
        self.shell("yuvgpu check phone.mp4 --against - < coded.png", says="says which way is up")
        self.shell("yuvgpu check phone.mp4 --against - < upright.png", 2, "says which way is up")
        for chosen in ("--as-coded --against - < coded.png", "--rotate 270 --against - < upright.png", "--against upright.png"):
            self.shell(f"yuvgpu check phone.mp4 {chosen}")
            self.assertNotIn("which way is up", self.stderr)

    def test_the_counts_matter_in_the_other_direction_too(self):
        self.shell("yuvgpu convert in.y4m --backend cpu -o in.rgba; yuvgpu to-yuv in.rgba --size 32x24 --format YUV420 --backend cpu --frames 2 -o out.y4m")
        self.assertIn(b"too few YUV frames: there are 2, for 3 frames of RGB", self.shell("yuvgpu check out.y4m --source in.rgba", 1))
        self.shell("yuvgpu check out.y4m --source in.rgba --frames 2")

    def test_one_picture_stands_for_the_first_selected_frame_and_the_report_says_so(self):
        self.shell("yuvgpu convert in.y4m --backend cpu --start 1 -o 1.png")
        self.assertIn(b"Only frame 1 was checked", self.shell("yuvgpu check in.y4m --start 1 --against 1.png"))
        self.assertTrue(self.json("yuvgpu check in.y4m --start 1 --against 1.png")["only_first_frame"])
        self.assertFalse(self.json("yuvgpu check in.y4m --start 1 --frames 1 --against 1.png")["only_first_frame"])

    def test_the_best_match(self):
        self.shell("yuvgpu convert in.y4m --backend cpu --format YV12 --matrix bt709 --siting top -o theirs.png")
        best = self.json("yuvgpu check in.y4m --against theirs.png", status=1)["best_match"]
        self.assertEqual([best[key] for key in ("format", "matrix", "range", "siting", "filter")],
                         ["YVU420", "bt709", "limited", "top", "bilinear"])
        self.assertLessEqual(best["max_error"], 0.5)

    def test_where_and_how_far(self):
        rgb = self.shell("yuvgpu convert in.y4m --backend cpu --to rgb8 -o -")
        frame = len(rgb) // 3
        check = "yuvgpu check in.y4m --against - --to rgb8"
        self.assertEqual(self.json(check, status=1, stdin=bytes(3) + rgb[: frame - 3])["best_match"]["shift"], [1, 0])
        result = self.json(check, status=1, stdin=rgb[: frame - 96] + bytes(96))
        self.assertEqual((result["bad_pixels"], result["bad_box"]), (32, [0, 23, 32, 1]))
        self.assertIn(b"the frame before", self.shell(check, 1, stdin=rgb[:frame] * 2))

    def test_swscale_is_explained(self):
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=160x96 -frames 1 card.y4m")
        self.shell("ffmpeg -v error -i card.y4m -sws_flags bilinear+accurate_rnd+full_chroma_int theirs.png")
        self.assertRegex(self.shell("yuvgpu check card.y4m --against theirs.png", 1), b"chroma")

    def test_broken_pngs(self):
        whole = png(32, 24, self.shell("yuvgpu convert in.y4m --backend cpu --frames 1 --to rgb8 -o -"))
        self.write("whole.png", whole)
        self.shell("yuvgpu check in.y4m --against whole.png")
        for broken in (b"", whole[:20], whole[:900], whole[:-12], whole[:99] + b"garbage" + whole[106:]):
            self.write("broken.png", broken)
            self.shell("yuvgpu check in.y4m --against broken.png", 2, "broken PNG")
        self.write("huge.png", png(2**30, 1, b""))
        self.shell("yuvgpu check in.y4m --against huge.png", 2, "1073741824x1")

    def test_selftest_reports(self):
        result = self.json("yuvgpu selftest --backend vulkan --quick --only M420/bicubic --junit out.xml")
        self.assertEqual((result["pass"], result["passed"], result["failed"]), (True, 1, 0))
        suite = ElementTree.fromstring(self.read("out.xml")).find("testsuite")
        self.assertEqual(suite.find("testcase").get("name"), "M420/bicubic")
        self.assertEqual(suite.find("properties/property").get("value"), result["device"]["name"])
        self.assertRegex(self.shell("yuvgpu selftest --backend cpu --quick --only dmabuf", 1), b"0 passed, 0 failed, [1-9][0-9] skipped")
        self.shell("yuvgpu selftest --only nothing", 2, "nothing")
