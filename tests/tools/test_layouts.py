"""Our reader and our pattern writer could share a mistake, so each layout is checked against someone else's."""

import ctypes
import random
import struct

import checked_against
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

    def test_every_format_is_checked_against_something(self):
        self.assertEqual(set(checked_against.FFMPEG + checked_against.GSTREAMER + checked_against.VIVID + checked_against.DOCUMENTED), set(self.formats))
        self.assertEqual(set(checked_against.DOCUMENTED), set(PACKERS))

    def test_ffmpeg_reads_our_bars(self):
        for name in checked_against.FFMPEG:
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
        for name in checked_against.GSTREAMER:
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

    def expect_same_picture(self, name, size, other, unpack):
        convert = f"{CONVERT} --frames 1 --size {size} --format"
        ours = self.shell(f"yuvgpu pattern -o - --format {name} --size {size} --kind noise")
        self.assertTrue(self.shell(f"{convert} {name}", stdin=ours) == self.shell(f"{convert} {other}", stdin=unpack(ours)), name)

    def test_libyuv_unpacks_our_noise(self):
        width, height = 64, 96

        def unpack(tiled):
            luma, chroma = (ctypes.create_string_buffer(size) for size in (2 * width * height, width * height))
            stride = width * 10 // 8
            failed = ctypes.CDLL("libyuv.so.0").MT2TToP010(tiled, stride, tiled[stride * height :], stride, luma, width, chroma, width, width, height)
            self.assertFalse(failed)
            return luma.raw + chroma.raw

        self.expect_same_picture(*checked_against.LIBYUV, f"{width}x{height}", "P010", unpack)

    def test_libv4lconvert_unpacks_our_noise(self):
        width, height = 720, 64  # It assumes this stride for NV12_16L16.
        library = ctypes.CDLL("libv4lconvert.so.0")
        library.v4lconvert_create_with_dev_ops.restype = ctypes.c_void_p
        # There is no device: of open, close, ioctl and so on, it calls only the third, and needs only VIDIOC_QUERYCAP.
        no_ioctl = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_uint)(lambda _, fd, request: -(request != 0x80685600))
        operations = (ctypes.c_void_p * 12)(None, None, ctypes.cast(no_ioctl, ctypes.c_void_p))
        converter = ctypes.c_void_p(library.v4lconvert_create_with_dev_ops(-1, None, operations))

        def v4l2_format(fourcc):
            return ctypes.create_string_buffer(struct.pack("I4xII4sIII", 1, width, height, fourcc.encode(), 1, width, width * height * 3 // 2), 208)

        def unpack(name, frame):
            planar = ctypes.create_string_buffer(len(frame))
            source = v4l2_format(self.formats[name]["fourcc"])
            self.assertEqual(library.v4lconvert_convert(converter, source, v4l2_format("YU12"), frame, len(frame), planar, len(frame)), len(frame))
            return planar.raw

        for name in checked_against.LIBV4LCONVERT:
            self.expect_same_picture(name, f"{width}x{height}", "YUV420", lambda frame: unpack(name, frame))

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
