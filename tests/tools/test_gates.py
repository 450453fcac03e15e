"""`check` as a gate: the forms that captures come in, real converters, and the reports."""

import html.parser
import os
import xml.etree.ElementTree as ElementTree

from harness import ToolTest

PAN = "ffmpeg -v error -f lavfi -i testsrc2=s=256x96:r=1,trim=end_frame=1,loop=7:1,crop=160:96:2*n:0 pan.y4m"


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


class Captures(ToolTest):
    def setUp(self):
        super().setUp()
        self.shell(f"{PAN}; yuvgpu convert pan.y4m --backend cpu -o out-%02d.png")

    def test_a_sequence_is_taken_in_order_from_its_lowest_number(self):
        self.assertEqual(self.json("yuvgpu check pan.y4m --against out-%02d.png")["frames"], 8)
        self.shell("mkdir from5; ffmpeg -v error -i out-%02d.png -start_number 5 from5/%d.ppm; yuvgpu check pan.y4m --against from5/%d.ppm")
        self.shell("yuvgpu check pan.y4m --against other-%d.png", 2, "no file has a name like other-%d.png")
        self.shell("rm out-0[1-7].png")
        self.assertEqual(self.json("yuvgpu check pan.y4m --against out-%02d.png", status=1)["causes"], ["frame-count"])

    def test_dropped_frames_in_a_pan_are_not_taken_for_a_shift(self):
        self.shell("rm out-03.png")
        report = self.json("yuvgpu check pan.y4m --against out-%02d.png", status=1, says="out-03.png is missing")
        self.assertEqual(report["causes"], ["frame=+1", "frame-count"])
        self.assertIn("exactly the next frame", report["explanation"])
        self.assertEqual([frame["pass"] for frame in report["per_frame"]], [True] * 3 + [False] * 4)
        self.shell("rm out-02.png")
        self.assertIn("frame=+2", self.json("yuvgpu check pan.y4m --against out-%02d.png", status=1)["causes"])

    def test_recordings(self):
        for name, codec in [("a.mkv", "ffv1 -pix_fmt bgr0"), ("b.mp4", "libx264rgb -qp 0"), ("c.mov", "png -pix_fmt rgb24"), ("d.mkv", "ffv1 -pix_fmt gbrp16le")]:
            self.shell(f"ffmpeg -v error -i out-%02d.png -sws_flags accurate_rnd+full_chroma_int+bitexact -c:v {codec} {name}")
            self.assertEqual(self.json(f"yuvgpu check pan.y4m --against {name} --tolerance {2 if '16' in codec else 0.51}")["frames"], 8)
        self.shell("ffmpeg -v error -i out-%02d.png -crf 8 -pix_fmt yuv444p lossy.mp4; ffmpeg -v error -i out-00.png -q:v 1 -pix_fmt yuvj444p lossy.jpg")
        for name in ("lossy.mp4", "lossy.jpg"):
            self.shell(f"yuvgpu check pan.y4m --against {name}", 1, "holds YUV")
            self.shell(f"yuvgpu check pan.y4m --against {name} --min-psnr 38")
        self.write("cut.mkv", self.read("a.mkv")[: len(self.read("a.mkv")) // 2])
        self.shell("yuvgpu check pan.y4m --against cut.mkv", 1, "cut.mkv is damaged or cut short")
        self.shell("ffmpeg -v error -i a.mkv -frames 1 -c copy short.mkv")
        self.assertIn(b"too few RGB frames", self.shell("yuvgpu check pan.y4m --against short.mkv", 1))

    def test_a_screenshot(self):
        self.shell("yuvgpu convert pan.y4m --scale 240x144 --scaler bicubic -o big.png; ffmpeg -v error -i big.png -vf pad=400:300:71:33:gray shot.png")
        self.shell("yuvgpu check pan.y4m --against shot.png --frames 1", 2, ["is 400x300, and should be 160x96", "--locate"])
        report = self.json("yuvgpu check pan.y4m --against shot.png --frames 1 --locate", status=1)
        self.assertEqual((report["place"], report["causes"]), ([71, 33, 240, 144], ["scaler=bicubic"]))
        self.assertIn(b"best allowed variant: scaler=bicubic", self.shell("yuvgpu check pan.y4m --against shot.png --frames 1 --locate --allow scaler"))
        self.shell("ffmpeg -v error -f lavfi -i color=gray:s=400x300 -frames 1 empty.png; ffmpeg -v error -i empty.png -pix_fmt yuv420p empty.y4m")
        self.assertEqual(self.json("yuvgpu check pan.y4m --against empty.png --locate", status=1)["causes"], ["not-found"])
        self.shell("yuvgpu check empty.y4m --against shot.png --locate", 2, "too plain")

    def test_gates_that_make_no_sense(self):
        for flags, words in [("--allow matrix", "filter, siting, scaler"), ("--percentile 0.99", "such as 99.9"), ("--percentile 101", "up to 100"),
                             ("--min-psnr nan", "--min-psnr"), ("--only hdr", "is not a folder"), ("--junit pan.y4m", "pan.y4m"), ("--html out-01.png", "out-01.png")]:
            self.shell(f"yuvgpu check pan.y4m --against out-%02d.png {flags}", 2, words)

    def test_a_loose_gate_says_what_it_let_pass(self):
        self.shell("yuvgpu convert pan.y4m --matrix smpte240m -o theirs.png; yuvgpu convert pan.y4m --scale 1x1 -o dot.png")
        check = "yuvgpu check pan.y4m --against theirs.png --min-psnr 20 --tolerance 1"
        self.assertEqual(self.json(check, says="add --percentile 100")["tolerated"], ["matrix=smpte240m"])
        self.shell(f"{check} --percentile 100", 1)
        self.shell("yuvgpu check pan.y4m --against dot.png --allow scaler", 2, "tiny")

    def test_bad_input_replaces_an_earlier_pass_in_the_reports(self):
        for broken in ("<(head -c 500 out-00.png)", "none-%d.png"):
            self.shell("yuvgpu check pan.y4m --against out-%02d.png --junit r.xml")
            self.shell(f"yuvgpu check pan.y4m --against {broken} --junit r.xml", 2)
            self.assertEqual(ElementTree.fromstring(self.read("r.xml")).find("testsuite").get("failures"), "1")

    def test_a_shift_that_is_not_in_the_list_is_not_named(self):
        self.shell("yuvgpu pattern -o in.y4m --format YUV420 --size 160x96 --kind card")
        for region in ("0.5,0,160,96", "-12,0,160,96", "0,8,160,88"):
            self.shell(f"yuvgpu convert in.y4m --region {region} --scale 160x96 -o theirs.png")
            self.assertEqual(self.json("yuvgpu check in.y4m --against theirs.png", status=1)["causes"], ["unknown"])

    def test_gates_for_the_other_direction(self):
        self.shell("yuvgpu to-yuv out-00.png --format YUV420 --filter nearest --backend cpu -o theirs.y4m")
        self.assertEqual(self.json("yuvgpu check theirs.y4m --source out-00.png", status=1)["causes"], ["filter=nearest"])
        self.assertEqual(self.json("yuvgpu check theirs.y4m --source out-00.png --allow filter")["variant"], "filter=nearest")
        self.shell("yuvgpu check theirs.y4m --source out-00.png --min-psnr 25; ! yuvgpu check theirs.y4m --source out-00.png --percentile 99.9")

    def test_file_names_stay_text_in_every_report(self):
        name = "<b>&\"é'\x01" + os.fsdecode(b"\xff")
        os.rename(self.dir / "pan.y4m", self.dir / f"{name}.y4m")
        os.rename(self.dir / "out-03.png", self.dir / "<img src=x onerror=f()>.png")
        report = self.json("yuvgpu check *.y4m --against '<img'* --junit r.xml --html r.html", status=1)
        self.assertEqual((report["name"], report["capture"]), ("<b>&\"é'\x01\ufffd.y4m", "<img src=x onerror=f()>.png"))

        case = ElementTree.fromstring(self.read("r.xml")).find("testsuite/testcase")
        self.assertEqual(case.get("name"), "<b>&\"é'\ufffd\ufffd.y4m")
        self.assertIn(report["capture"], case.find("failure").text)
        page = Page(self.read("r.html").decode())
        self.assertIn(case.get("name"), page.text)
        self.assertIn(report["capture"], page.text)
        images = [attributes for tag, attributes in page.tags if tag == "img"]
        self.assertEqual([image["alt"] for image in images], ["Expected, frame 0", "Actual", "Difference"])
        self.assertFalse({"b", "script", "link"} & {tag for tag, _ in page.tags})
        for image, same in zip(images, ["out-00.png", "'<img'*"]):
            self.write("shown.txt", image["src"].removeprefix("data:image/png;base64,").encode())
            pixels = "ffmpeg -v error -f png_pipe -i - -f rawvideo -pix_fmt rgb24 -"
            self.assertEqual(self.shell(f"base64 -d shown.txt | {pixels}"), self.shell(f"cat {same} | {pixels}"))


class Converters(ToolTest):
    RAW = "in.yuv --format I420 --size 320x240"

    def causes(self, against):
        return self.json(f"yuvgpu check {self.RAW} --against {against}", status=1)["causes"]

    def test_swscale_on_noise(self):
        self.shell("yuvgpu pattern -o in.yuv --format I420 --size 320x240 --kind noise")
        self.shell("ffmpeg -v error -s 320x240 -i in.yuv -sws_flags bilinear+accurate_rnd+full_chroma_int theirs.png")
        causes = self.causes("theirs.png")
        self.assertLessEqual({"edge=bottom", "wrap-round"}, set(causes))
        self.assertFalse([cause for cause in causes if "field" in cause])

    def test_videoconvert_repeats_chroma(self):
        self.shell("ffmpeg -v error -f lavfi -i mandelbrot=s=320x240 -frames 1 -pix_fmt yuv420p -f rawvideo in.yuv")
        self.shell("gst-launch-1.0 -q filesrc location=in.yuv ! rawvideoparse width=320 height=240 ! videoconvert ! video/x-raw,format=RGBA ! filesink location=g.rgba")
        self.assertEqual(set(self.causes("g.rgba")) - {"coefficients"}, {"filter=nearest"})
        self.shell(f"yuvgpu check {self.RAW} --against g.rgba --allow filter --tolerance 8")

    def test_mirrored_squeezed_and_black_pictures_get_just_that_cause(self):
        self.shell("yuvgpu pattern -o in.yuv --format I420 --size 320x240 --kind card")
        right = self.shell(f"yuvgpu convert {self.RAW} --backend cpu --to rgb8 -o -")
        for cause, rgb in [("orientation=mirrored", self.shell(f"yuvgpu convert {self.RAW} --flip h --to rgb8 -o -")),
                           ("levels=squeezed", [round(16 + code * 219 / 255) for code in right]), ("blank", bytes(len(right)))]:
            self.write("theirs.rgb", rgb)
            self.assertEqual(self.causes("theirs.rgb --to rgb8"), [cause])
