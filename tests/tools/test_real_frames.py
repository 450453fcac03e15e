"""These need files that are not ours to ship. They have a script of their own, so that ctest can show them as skipped."""

from harness import DATA, ToolTest, needs_data

CISCO = DATA / "CiscoVT2people_160x96_6fps.yuv"


@needs_data
class RealFrames(ToolTest):
    def test_real_frames(self):
        for source in ("kodim23_yuv420_8bpc.y4m", "webp_logo_animated.y4m",
                       "minnie-318x240.yu12 --format YU12 --size 318x240 --range full",
                       "CiscoVT2people_160x96_6fps.yuv --format I420 --size 160x96"):
            self.shell(f"yuvgpu convert {DATA}/{source} --backend vulkan -o out.raw")
            self.shell(f"yuvgpu check {DATA}/{source} --against out.raw --tolerance 0.51")
        result = self.json(f"yuvgpu check {DATA}/minnie-320x240.yu12 --format YU12 --size 320x240 --range full"
                           f" --against {DATA}/minnie-320x240.rgb --to rgb8", status=1)
        self.assertGreater(result["psnr"], 38)

    def test_ffmpeg_repeats_chroma_and_zimg_is_right(self):
        ffmpeg = f"ffmpeg -v error -f rawvideo -pix_fmt yuv420p -s 160x96 -i {CISCO} -f rawvideo -pix_fmt rgb24"
        check = f"yuvgpu check {CISCO} --format I420 --size 160x96 --to rgb8 --against -"
        result = self.json(f"{ffmpeg} - | {check}", status=1)
        self.assertEqual((result["best_match"]["filter"], result["verdict"]), ("nearest", "explained"))
        zscale = "-vf zscale=min=170m:rin=limited:cin=center:filter=bilinear,format=gbrp"
        self.assertTrue(self.json(f"{ffmpeg} {zscale} - | {check}")["pass"])
