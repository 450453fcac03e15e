"""The clips of `vectors`, and checking a folder of captures."""

import json
import struct
import xml.etree.ElementTree as ElementTree

from harness import BIN, ToolTest

# As the first release with a suite wrote it, less what only other programs read. It must keep opening.
MANIFEST_1 = """{"yuvgpu_suite": 1, "clips": [{"name": "old", "group": "padded", "files": {"raw": "old.yuv"}, "options": {"format": "NV12", "size": "32x32",
"stride": "64", "stored_height": "48", "matrix": "bt709", "range": "full", "siting": "left", "primaries": "bt709", "transfer": "bt709",
"field": "woven", "field_order": "top", "rotate": "90"}}]}"""


class Suite(ToolTest):
    def setUp(self):
        super().setUp()
        self.shell("yuvgpu vectors -o suite; mkdir captures")
        self.clips = {clip["name"]: clip for clip in json.loads(self.read("suite/manifest.json"))["clips"]}

    def raw(self, name):
        return f"suite/{name}.yuv " + " ".join(f"--{key.replace('_', '-')} {value}" for key, value in self.clips[name]["options"].items())

    def test_every_form_of_a_clip_is_the_same_picture_and_says_so_itself(self):
        stated = {key: {clip["options"].get(key) for clip in self.clips.values()} for key in ("format", "matrix", "range", "siting", "rotate", "transfer")}
        self.assertLessEqual({"YUV420M", "YVU420M", "YUV422M", "YVU422M", "M420", "YUV410", "YVU410", "NV12", "YUYV", "P010"}, stated["format"])
        self.assertEqual([len(stated[key]) for key in ("matrix", "range", "siting", "rotate", "transfer")], [8, 2, 6, 4, 3])
        for kind in ("video", "y4m"):
            files = {name: clip["files"][kind] for name, clip in self.clips.items() if kind in clip["files"]}
            self.assertGreater(len(files), 35)
            # Y4M states no primaries, and a BT.2020 matrix would imply wide ones.
            primaries = "--primaries bt709" if kind == "y4m" else ""
            self.shell(f"mkdir {kind}; " + " && ".join(f"yuvgpu convert suite/{file} {primaries} --backend simd -o {kind}/{name}-%d.png" for name, file in files.items()))
            self.assertEqual(self.json(f"yuvgpu check suite --against {kind} --only {kind} --tolerance 0.6")["passed"], len(files))

    def test_ffmpeg_reads_the_same_samples_and_tags(self):
        for name, tags in [("range-full-bt709", ["color_range=pc", "color_space=bt709"]), ("siting-top-left", ["chroma_location=topleft"]),
                           ("hdr-hlg", ["color_transfer=arib-std-b67", "color_primaries=bt2020"]), ("interlaced-bottom-first", ["field_order=b"]),
                           ("rotation-cw90", ["rotation=-90"]), ("format-yuv410", ["pix_fmt=yuv410p"])]:
            video = "suite/" + self.clips[name]["files"]["video"]
            self.assertEqual(self.shell(f"ffmpeg -v error -noautorotate -i {video} -f rawvideo -"), self.read(f"suite/{name}.yuv"))
            said = self.shell(f"ffprobe -v error -show_streams {video}").decode()
            self.assertEqual([tag for tag in tags if tag not in said], [])

    def test_levels_are_legal_and_frames_differ(self):
        for name, clip in self.clips.items():
            if clip["options"]["range"] == "full" or clip["group"] == "padded" or clip["options"]["format"] not in ("YUV420", "YUV420P10"):
                continue
            data = self.read(f"suite/{name}.yuv")
            deep = clip["options"]["format"] != "YUV420"
            codes = [code / 4 for code in struct.unpack(f"<{len(data) // 2}H", data)] if deep else data
            luma = clip["width"] * clip["height"]
            self.assertTrue(min(codes) >= 16 and max(codes) <= 240 and max(codes[:luma]) <= 235, name)
            self.assertEqual(len({data[start : start + clip["frame_bytes"]] for start in range(0, len(data), clip["frame_bytes"])}), 3)

    def test_one_table_says_what_is_right_and_what_is_wrong(self):
        for name, flags, output in [("padded-nv12", "", "padded-nv12.rgba"), ("padded-m420", "--to bgr8", "padded-m420.bgr"), ("padded-yuyv", "", "padded-yuyv-%d.png"),
                                    ("padded-yuv420", "--matrix bt709", "padded-yuv420/frame%03d.ppm"), ("rotation-cw90", "--rotate 0", "rotation-cw90.raw"),
                                    ("rotation-cw180", "", "rotation-cw180.png"), ("hdr-pq", "", "hdr-pq.rgba"), ("odd-nv12", "--frames 2", "odd-nv12.rgba"),
                                    ("odd-m420", "--scale 64x64", "odd-m420.png"), ("format-nv12", "", "format-nv12.png"), ("format-nv12", "", "format-nv12.rgba")]:
            self.shell(f"mkdir -p captures/padded-yuv420; yuvgpu convert {self.raw(name)} {flags} --backend simd -o captures/{output}")
        self.write("captures/hdr-pq.log", b"not a capture")
        check = "yuvgpu check suite --against captures --only padded,rotation,hdr-pq,odd-nv12,odd-m420,format-nv12"
        expected = {"format-nv12": ["ambiguous"], "odd-nv12": ["frame-count"], "odd-m420": ["unreadable"], "padded-yuv420": ["matrix=bt709"], "padded-nv12": [],
                    "padded-m420": [], "padded-yuyv": [], "rotation-cw90": ["orientation=not-turned"], "rotation-cw180": [], "rotation-cw270": ["missing"],
                    "hdr-pq": ["no-colour-conversion"]}
        report = self.json(f"{check} --junit r.xml --html r.html", status=1)
        self.assertEqual({clip["name"]: clip["causes"] for clip in report["clips"]}, expected)
        cases = ElementTree.fromstring(self.read("r.xml")).findall("testsuite/testcase")
        self.assertEqual({case.get("name"): case.find("failure") is not None for case in cases}, {name: bool(causes) for name, causes in expected.items()})
        self.assertEqual(self.read("r.html").count(b"<img "), 3 * 4)
        table = self.shell(check, 1).decode()
        for row in (r"padded-yuv420 +FAIL .* matrix=bt709", r"rotation-cw180 +pass .*first frame only", "4 passed, 7 failed", "should be 191x127"):
            self.assertRegex(table, row)
        self.shell("yuvgpu check suite --against captures --only hdr,rotation-cw90 --except hdr-hlg --as-coded")

    def test_manifests_and_mistakes(self):
        self.shell("mkdir old; yuvgpu pattern -o old/old.yuv --format NV12 --size 32x32 --stride 64 --stored-height 48 --kind noise")
        self.shell("yuvgpu convert old/old.yuv --format NV12 --size 32x32 --stride 64 --stored-height 48 --matrix bt709 --range full --siting left --field woven "
                   "--rotate 90 --backend cpu -o captures/old.png")
        self.write("old/manifest.json", MANIFEST_1.encode())
        self.shell("yuvgpu check old --against captures")
        for old, new, words in [(": 1,", ": 2,", "version 2"), ('"old.yuv"', '"../old.yuv"', "plain name"), ('"rotate"', '"html"', "'html' is not an option"),
                                ('"clips": [', '"clips": [[', "not a suite's manifest"), ('"NV12"', "12", "not a suite's manifest"), ("{", "[" * 99999, "nested")]:
            self.write("old/manifest.json", MANIFEST_1.replace(old, new, 1).encode())
            self.shell("yuvgpu check old --against captures", 2, words)
        self.shell("yuvgpu vectors -o old", 2, "nothing is written")
        for words, says in [("captures --against suite", "no manifest.json"), ("suite --against nowhere", "is not one"), ("suite --against suite", "apart"),
                            ("suite --against captures --matrix bt709", "--matrix is not taken"), ("suite --against captures --only mkv", "video")]:
            self.shell(f"yuvgpu check {words}", 2, says)

    def test_without_ffmpeg_there_is_a_warning_and_no_video(self):
        self.shell(f"mkdir -p alone/bin; cp {BIN}/yuvgpu alone/bin; alone/bin/yuvgpu vectors -o plain", says="no video files")
        self.assertEqual({path.suffix for path in (self.dir / "plain").iterdir()}, {".json", ".yuv", ".y4m"})
