import random
import struct

from harness import ToolTest, png

WIDTH, HEIGHT = 64, 32
TO_YUV = "yuvgpu to-yuv --backend cpu"


class ToYuv(ToolTest):
    def setUp(self):
        super().setUp()
        self.rgb = random.Random(1).randbytes(3 * WIDTH * HEIGHT)
        self.write("in.png", png(WIDTH, HEIGHT, self.rgb))

    def test_zimg_agrees_away_from_the_edges(self):
        for siting, matrix, range_name, chroma in (("center", "709", "limited", "420"), ("left", "170m", "full", "420"),
                                                   ("topleft", "2020_ncl", "limited", "420"), ("left", "709", "limited", "422")):
            for ours_filter, their_filter in (("bilinear", "bilinear"), ("bicubic", "bicubic:param_a=0:param_b=0.5")):
                with self.subTest(f"{siting} {matrix} {ours_filter}"):
                    name = f"yuv{chroma}p12le"
                    scale = f"format=gbrp,zscale=f={their_filter}:m={matrix}:r={range_name}:c={siting},format={name}"
                    theirs = self.shell(f"ffmpeg -v error -i in.png -vf {scale} -f rawvideo -")
                    ours_matrix = {"709": "bt709", "170m": "bt601", "2020_ncl": "bt2020"}[matrix]
                    ours = self.shell(f"{TO_YUV} in.png --format {name} --siting {siting.replace('topleft', 'top-left')} --matrix {ours_matrix}"
                                      f" --range {range_name} --filter {ours_filter} -o -")
                    a, b = (struct.unpack(f"<{len(ours) // 2}H", frame) for frame in (ours, theirs))
                    rows = HEIGHT // (2 if chroma == "420" else 1)
                    inside = [WIDTH * HEIGHT + (plane * rows + y) * WIDTH // 2 + x
                              for plane in (0, 1) for y in range(2, rows - 2) for x in range(2, WIDTH // 2 - 2)]
                    errors = [abs(a[i] - b[i]) for i in [*range(WIDTH * HEIGHT), *inside]]
                    self.assertLessEqual(max(errors), 1)
                    self.assertLess(sum(errors), len(errors) / 100)

    def test_each_backend_on_a_pipe_with_zeros_for_padding(self):
        layout = f"--size {WIDTH}x{HEIGHT} --format YUV420M --stride 70 --stored-height 34"
        self.write("second.rgb", self.rgb[::-1] * 2)
        for backend in ("vulkan", "gl", "gles"):
            frames = self.shell(f"yuvgpu to-yuv - --from rgb8 {layout} --start 1 --backend {backend} -o -", stdin=self.rgb + self.read("second.rgb"))
            self.assertEqual(len(frames), 2 * 70 * 34 * 3 // 2)
            self.assertEqual(frames[64:70] + frames[70 * 32 : 70 * 34], bytes(146))
            self.shell(f"yuvgpu check - {layout} --source second.rgb --from rgb8 --tolerance 0.51", stdin=frames)

    def test_y4m_states_the_siting_and_range(self):
        self.shell(f"{TO_YUV} in.png --format YUV420 --siting left --range full -o out.y4m")
        self.assertRegex(self.read("out.y4m").split(b"\n")[0], b"C420mpeg2.* XCOLORRANGE=FULL")
        self.assertEqual(self.shell("ffprobe -v error -show_entries stream=color_range,chroma_location -of csv=p=0 out.y4m"), b"pc,left\n")
        self.shell("yuvgpu check out.y4m --source in.png --tolerance 0.51")
        result = self.json("yuvgpu check out.y4m --source in.png --siting center --range limited --matrix bt709", status=1)
        self.assertEqual([result["best_match"][key] for key in ("siting", "range", "matrix")], ["left", "full", "bt601"])

    def test_errors(self):
        self.shell("yuvgpu to-yuv in.png --format NV15 --backend vulkan -o out.yuv", 3, ["NV15", "bit-packed"])
        self.assertFalse((self.dir / "out.yuv").exists())
        self.shell("yuvgpu to-yuv in.png --format NV15 --stage compute -o out.yuv", says="on simd:")
        self.shell(f"{TO_YUV} in.png --format NV12 -o out.y4m", 2, "Y4M")
        self.shell(f"{TO_YUV} in.png --format NV12 -o in.png", 2, "the same file")
        self.shell(f"{TO_YUV} - --format NV12 -o out.yuv", 2, "--size", stdin=bytes(64))
        self.shell(f"{TO_YUV} - --format NV12 --size 2x2 -o out.yuv", 2, "cut short", stdin=bytes(40))
        self.assertEqual(self.read("out.yuv"), bytes([16, 16, 16, 16, 128, 128]) * 2)
