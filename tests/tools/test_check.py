import xml.etree.ElementTree as ElementTree

from harness import ToolTest, png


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

    def test_selftest_reports(self):
        result = self.json("yuvgpu selftest --backend vulkan --quick --only M420/bicubic --junit out.xml")
        self.assertEqual((result["pass"], result["passed"], result["failed"]), (True, 1, 0))
        suite = ElementTree.fromstring(self.read("out.xml")).find("testsuite")
        self.assertEqual(suite.find("testcase").get("name"), "M420/bicubic")
        self.assertEqual(suite.find("properties/property").get("value"), result["device"]["name"])
        self.assertIn(b"0 passed, 0 failed, 12 skipped", self.shell("yuvgpu selftest --backend cpu --quick --only dmabuf", 1))
        self.shell("yuvgpu selftest --only nothing", 2, "nothing")
