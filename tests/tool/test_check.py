import xml.etree.ElementTree as ElementTree

from harness import DATA, ToolTest, needs_data, png

CISCO = DATA / "CiscoVT2people_160x96_6fps.yuv"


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
        self.assertIn("Nothing explains", said)
        self.assertTrue(self.read("heat.png").startswith(b"\x89PNG"))
        self.shell("yuvgpu check in.y4m --against wrong.rgb --to rgb8 --tolerance 129")
        self.shell("cat right.rgb right.rgb | yuvgpu check in.y4m --against - --to rgb8", 2, "more frames")
        self.shell("yuvgpu check in.y4m --against right.rgb", 2, "cut short")

    def test_the_best_match(self):
        self.shell("yuvgpu convert in.y4m --backend cpu --format YV12 --matrix bt709 --siting top -o theirs.png")
        best = self.json("yuvgpu check in.y4m --against theirs.png", status=1)["best_match"]
        self.assertEqual([best[key] for key in ("format", "matrix", "range", "siting", "filter")],
                         ["YVU420", "bt709", "limited", "top", "bilinear"])
        self.assertLessEqual(best["max_error"], 0.5)

    def test_broken_pngs(self):
        whole = png(32, 24, self.shell("yuvgpu convert in.y4m --backend cpu --frames 1 --to rgb8 -o -"))
        self.write("whole.png", whole)
        self.shell("yuvgpu check in.y4m --against whole.png")
        for broken in (b"", whole[:20], whole[:900], whole[:-12], whole[:99] + b"garbage" + whole[106:]):
            self.write("broken.png", broken)
            self.shell("yuvgpu check in.y4m --against broken.png", 2, "broken PNG")
        self.write("huge.png", png(2**30, 1, b""))
        self.shell("yuvgpu check in.y4m --against huge.png", 2, "1073741824x1")

    @needs_data
    def test_ffmpeg_repeats_chroma_and_zimg_is_right(self):
        ffmpeg = f"ffmpeg -v error -f rawvideo -pix_fmt yuv420p -s 160x96 -i {CISCO} -f rawvideo -pix_fmt rgb24"
        check = f"yuvgpu check {CISCO} --format I420 --size 160x96 --to rgb8 --against -"
        result = self.json(f"{ffmpeg} - | {check}", status=1)
        self.assertEqual((result["best_match"]["filter"], result["verdict"]), ("nearest", "explained"))
        zscale = "-vf zscale=min=170m:rin=limited:cin=center:filter=bilinear,format=gbrp"
        self.assertTrue(self.json(f"{ffmpeg} {zscale} - | {check}")["pass"])

    def test_selftest_reports(self):
        result = self.json("yuvgpu selftest --backend vulkan --quick --only M420/bicubic --junit out.xml")
        self.assertEqual((result["pass"], result["passed"], result["failed"]), (True, 1, 0))
        suite = ElementTree.fromstring(self.read("out.xml")).find("testsuite")
        self.assertEqual(suite.find("testcase").get("name"), "M420/bicubic")
        self.assertEqual(suite.find("properties/property").get("value"), result["device"]["name"])
        self.assertIn(b"0 passed, 0 failed, 7 skipped", self.shell("yuvgpu selftest --backend cpu --quick --only dmabuf", 1))
        self.shell("yuvgpu selftest --only nothing", 2, "nothing")
