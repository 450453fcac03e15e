"""`yuvgpu tensor`. tests/python compares the presets with OpenCV and Pillow, and reads these files with NumPy."""

import ast
import struct
import subprocess
import time

from harness import ToolTest

GREY = "--format GREY --range full --size 4x2"
FRAMES = [bytes(range(first, first + 80, 10)) for first in (0, 100, 175)]
BYTES = "--channels grey --dtype uint8"


def parsed(npy):
    """The shape and the elements."""
    magic, header_bytes = struct.unpack_from("<8sH", npy)
    header, elements = ast.literal_eval(npy[10 : 10 + header_bytes].decode()), npy[10 + header_bytes :]
    assert magic == b"\x93NUMPY\x01\x00" and header_bytes % 64 == 54 and not header["fortran_order"]
    code = {"<f4": "f", "<f2": "e", "|u1": "B", "|i1": "b"}[header["descr"]]
    items, first, second, third = header["shape"]
    return header["shape"], list(struct.unpack(f"<{items * first * second * third}{code}", elements))


class Tensor(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("in.yuv", b"".join(FRAMES))

    def tensor(self, flags, **how):
        return parsed(self.shell(f"yuvgpu tensor in.yuv {GREY} {flags} -o -", **how))

    def assert_close(self, found, expected):
        self.assertLess(max(abs(a - b) for a, b in zip(found, expected, strict=True)), 2e-3)

    def test_each_backend_writes_every_frame(self):
        for backend in ("vulkan", "gl", "gles", "simd", "cpu"):
            shape, values = self.tensor(f"--backend {backend}", says=["1x3x2x4 float32 nchw", f"on {backend}:"])
            self.assertEqual(shape, (3, 3, 2, 4))
            self.assert_close(values, [code / 255 for frame in FRAMES for code in frame * 3])

    def test_files_pipes_and_numbered_files_agree(self):
        self.shell(f"cat in.yuv | yuvgpu tensor - {GREY} {BYTES} --start 1 -o x.npy --quiet && yuvgpu tensor in.yuv {GREY} {BYTES} -o x-%d.npy --quiet")
        self.assertEqual(self.stderr, "")
        self.assertEqual(parsed(self.read("x.npy")), ((2, 1, 2, 4), list(FRAMES[1] + FRAMES[2])))
        self.assertEqual(parsed(self.read("x-2.npy")), ((1, 1, 2, 4), list(FRAMES[2])))
        self.assertEqual(self.shell(f"yuvgpu tensor in.yuv {GREY} {BYTES} --start 1 -o /dev/stdout | cat"), self.read("x.npy"))

    def test_a_file_is_whole_after_each_frame(self):
        process = self.start("yuvgpu", "tensor", "-", *f"{GREY} {BYTES} --backend simd --quiet -o x.npy".split(), stdin=subprocess.PIPE)
        process.stdin.write(b"".join(FRAMES))
        process.stdin.flush()
        deadline = time.monotonic() + 60
        while not ((self.dir / "x.npy").exists() and b"(3, " in self.read("x.npy")):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)
        self.assertEqual(parsed(self.read("x.npy"))[1], list(b"".join(FRAMES)))
        self.assertIsNone(process.poll())

    def test_the_first_axis_counts_frames_and_then_regions(self):
        flags = f"{BYTES} --frames 2 --scale 2x1 --region 0.5,0,2,1 --region -1,1,2,1 --fill 9"
        self.assertEqual(self.tensor(flags), ((4, 1, 1, 2), [5, 15, 9, 40, 105, 115, 9, 140]))
        items = [{"region": [0.5, 0, 2, 1], "place": [0, 0, 2, 1]}, {"region": [-1, 1, 2, 1], "place": [0, 0, 2, 1]}]
        self.assertEqual(self.json(f"yuvgpu tensor in.yuv {GREY} {flags} -o x.npy"),
                         {"shape": [4, 1, 1, 2], "dtype": "uint8", "layout": "nchw", "mappings": [{"first_frame": 0, "frames": 2, "picture": [4, 2], "items": items}]})

    def test_values_and_types(self):
        shape, values = self.tensor("--frames 1 --layout nhwc --dtype float16 --mean -0.5,0,0.5 --std 0.5")
        self.assertEqual(shape, (1, 2, 4, 3))
        self.assert_close(values, [(code / 255 - mean) / 0.5 for code in FRAMES[0] for mean in (-0.5, 0, 0.5)])
        self.assertEqual(self.tensor(f"--frames 1 --channels grey --dtype int8 --quant-scale {10 / 255} --zero-point -3")[1], list(range(-3, 5)))
        self.assertEqual(self.tensor(f"--frames 1 {BYTES} --rotate 90"), ((1, 1, 4, 2), [40, 0, 50, 10, 60, 20, 70, 30]))

    def test_options_override_a_preset(self):
        self.assertEqual(self.tensor(f"--preset yolo --scale 4x4 --frames 1 {BYTES}")[1], [114] * 4 + list(FRAMES[0]) + [114] * 4)
        self.write("in.yuv", [240, 0, 0, 0] * 2)
        self.assertEqual([self.tensor(f"--preset yolo --scale 1x1 {BYTES} {flag}")[1] for flag in ("", "--antialias")], [[0], [50]])
        self.assertEqual(self.tensor(f"--scale 1x1 {BYTES} --no-antialias")[1], [0])
        for flags, region in [("--short-side 448", [1.5, 0.5, 1, 1]), ("--fit cover", [1, 0, 2, 2])]:
            report = self.json(f"yuvgpu tensor in.yuv {GREY} --preset imagenet {flags} -o x.npy")
            self.assert_close(report["mappings"][0]["items"][0]["region"], region)

    def test_starting_later_gives_the_frames_of_a_full_run(self):
        self.write("in.yuv", bytes([0] * 4 + [200] * 4) * 3)
        _, whole = self.tensor(f"{BYTES} --deinterlace adaptive")
        self.assertNotEqual(whole[:8], whole[16:])
        self.assertEqual(self.tensor(f"{BYTES} --deinterlace adaptive --start 2")[1], whole[16:])

    def test_the_frames_before_a_cut_or_a_new_size_are_written(self):
        self.write("in.yuv", b"".join(FRAMES)[:-1])
        self.assertEqual(self.tensor(BYTES, status=2, says="frame 2 is cut short")[0], (2, 1, 2, 4))
        self.shell("for size in 16x16 32x16; do ffmpeg -v error -f lavfi -i testsrc2=s=$size -frames 1 -pix_fmt yuvj420p -f mjpeg -; done >two.mjpeg")
        self.assertEqual(parsed(self.shell("yuvgpu tensor two.mjpeg -o -", 1, "frame 1 gives 3x16x32 after 3x16x16"))[0], (1, 3, 16, 16))
        report = self.json("yuvgpu tensor two.mjpeg --scale 8x8 -o x.npy")
        self.assertEqual([(part["first_frame"], part["picture"]) for part in report["mappings"]], [(0, [16, 16]), (1, [32, 16])])

    def test_a_likely_mistake_gets_a_warning_and_another_format_is_refused(self):
        self.tensor("--mean 127.5 --std 127.5 --quiet", says="divide them by 255")
        self.shell("yuvgpu tensor in.yuv -o x.pt", 2, "not as a .pt file")

    def test_bad_values_are_named_and_leave_the_output_alone(self):
        self.write("x.npy", b"precious")
        for flags, cause in [("--std 0", "the std is 0"), ("--mean 1,2", "--mean takes one number"), ("--fill -1", "--fill takes a whole number from 0 to 255"),
                             ("--region 0,0,2,2", "--region needs --scale"), ("--scale 2x2 --region 0,0,2,2 --region 0,0,nan,2", "item 1"),
                             ("--scale 2x2 --region 1,2 --region 0,0,2,2", "--region takes"), ("--scale 16384x16384", "the limit is 1073741824"),
                             ("--zero-point 3", "--dtype uint8"), ("--dtype uint8 --zero-point -3", "zero point"), ("--preset resnet", "yolo, imagenet"),
                             ("--antialias --no-antialias", "contradict"), ("--preset imagenet --scale 384x384", "larger short side"), ("--start 3", "past the end")]:
            self.shell(f"yuvgpu tensor in.yuv {GREY} {flags} -o x.npy", 2, cause)
        self.assertEqual(self.read("x.npy"), b"precious")
        self.shell(f"yuvgpu tensor in.yuv {GREY} -o x.png", 2, "name a .npy file")
        self.shell(f"yuvgpu tensor in.yuv {GREY} -o in.yuv", 2, "would destroy it")
        self.shell(f"yuvgpu tensor in.yuv {GREY} -o - --json", 2, "cannot both go to standard output")
        self.shell(f"yuvgpu tensor in.yuv {GREY} -o /dev/full", 1, "No space left")
