"""Our reader and our pattern writer could share a mistake, so each layout is checked against someone else's."""

import random

import witnesses
from documented import PACKERS, le16
from harness import ToolTest

CONVERT = "yuvgpu convert - --backend cpu --matrix bt601 --to rgba16 --filter nearest -o -"


class Layouts(ToolTest):
    def setUp(self):
        super().setUp()
        self.formats = {entry["name"]: entry for entry in self.json("yuvgpu formats")}

    def planar_twin(self, name):
        """The plain planar format with the same samples."""
        entry = self.formats[name]
        wanted = (entry["depth"], entry["chroma_block"], 3, False)
        return next(f for f in self.formats.values() if f["ffmpeg"] and (f["depth"], f["chroma_block"], f["planes"], f["alpha"]) == wanted)

    def test_every_format_has_a_witness(self):
        self.assertEqual(set(witnesses.FFMPEG + witnesses.GSTREAMER + witnesses.VIVID + witnesses.DOCUMENTED), set(self.formats))
        self.assertEqual(set(witnesses.DOCUMENTED), set(PACKERS))

    def test_ffmpeg_reads_our_bars(self):
        for name in witnesses.FFMPEG:
            with self.subTest(name):
                entry = self.formats[name]
                size = "64x16" if entry["planes"] > 1 and entry["depth"] > 8 and name[0] == "P" else "67x19"
                scale = "scale=in_range=full:out_range=full:flags=neighbor+accurate_rnd+full_chroma_int+bitexact"
                self.shell(f"yuvgpu pattern -o bars --format {name} --size {size} --range full")
                theirs = self.shell(f"ffmpeg -v error -xerror -f rawvideo -pix_fmt {entry['ffmpeg']} -s {size} -i bars -vf {scale} -f rawvideo -pix_fmt rgb24 -")
                ours = self.shell(f"{CONVERT} --format {name} --size {size} --range full --to rgb8 < bars")
                self.assertEqual(len(ours), len(theirs))
                row = 3 * int(size[:2])
                for at in (4 * row + 3 * x + c for x in (2, 13, 21, 29, 37, 45, 53, 62) for c in range(3)):
                    self.assertLessEqual(abs(ours[at] - theirs[at]), 3, f"byte {at}")

    def test_gstreamer_repacks_noise(self):
        # Three rows of Z tiles leave one without a partner.
        for name in witnesses.GSTREAMER:
            with self.subTest(name):
                width, height = 384, 96
                twin = self.planar_twin(name)
                theirs = self.formats[name]["gstreamer"]
                self.shell(f"yuvgpu pattern -o planar --format {twin['name']} --size {width}x{height} --kind noise")
                self.shell(f"gst-launch-1.0 -q filesrc location=planar ! rawvideoparse width={width} height={height}"
                           f" format={twin['gstreamer'].lower().replace('_', '-')} ! videoconvert chroma-mode=none dither=none"
                           f" matrix-mode=none ! video/x-raw,format={theirs} ! filesink location=packed")
                # GStreamer leaves spare bytes after an MM21 frame.
                convert = f"{CONVERT} --frames 1 --size {width}x{height} --format"
                self.assertTrue(self.shell(f"{convert} {name} < packed") == self.shell(f"{convert} {twin['name']} < planar"))

    def test_bytes_from_the_kernels_documentation(self):
        generator = random.Random(1)
        width, height = 400, 64
        for name, pack in PACKERS.items():
            with self.subTest(name):
                entry = self.formats[name]
                depths = (5, 6, 5) if name == "YUV565" else (entry["depth"],) * 3
                across, down = (max(side, 1) for side in entry["chroma_block"])
                planes = [[[generator.getrandbits(depth) for _ in range(width // (across if c else 1))]
                           for _ in range(height // (down if c else 1))] for c, depth in enumerate(depths)]
                if entry["chroma_block"] == [0, 0]:
                    planes[1:] = [[[1 << depths[0] - 1] * width] * height] * 2
                # In limited range, a sample means the same when it is shifted up to 16 bits.
                full = b"".join(le16((rows[y * len(rows) // height][x * len(rows[0]) // width] for y in range(height) for x in range(width)), 16 - depth)
                                for rows, depth in zip(planes, depths))
                convert = f"{CONVERT} --size {width}x{height} --format"
                ours = self.shell(f"{convert} {name}", stdin=pack(*planes))
                self.assertTrue(ours == self.shell(f"{convert} YUV444P16", stdin=full))
