"""What the tests of video files share."""

import struct

from harness import ToolTest

CONVERT = "yuvgpu convert --backend simd"
FFMPEG = "ffmpeg -v error -y"
ORANGE = (200, 100, 50)
CODECS = {"h264": "-c:v libx264", "hevc": "-c:v libx265 -x265-params log-level=none", "vp8": "-c:v libvpx -auto-alt-ref 0", "vp9": "-c:v libvpx-vp9",
          "av1": "-c:v libaom-av1 -cpu-used 8", "mpeg2": "-c:v mpeg2video -q:v 2", "mpeg4": "-c:v mpeg4 -q:v 2", "ffv1": "-c:v ffv1",
          "mjpeg": "-c:v mjpeg -q:v 2", "prores": "-c:v prores_ks"}


def card(frames, size="96x64"):
    return f"{FFMPEG} -f lavfi -i testsrc2=s={size}:r=25 -frames {frames}"


class VideoTest(ToolTest):
    def flat(self, codes, size=(64, 48), frames=2):
        """The start of a command that encodes 4:2:0 of one colour, and states nothing about it."""
        pixels = size[0] * size[1]
        self.write("flat.yuv", (bytes([codes[0]]) * pixels + bytes([codes[1]]) * (pixels // 4) + bytes([codes[2]]) * (pixels // 4)) * frames)
        return f"{FFMPEG} -f rawvideo -pix_fmt yuv420p -s {size[0]}x{size[1]} -i flat.yuv"

    def picture(self, arguments, **how):
        """The size and the RGBA pixels of the PNG that the tool writes."""
        self.shell(f"{CONVERT} {arguments} -o picture.png", **how)
        said = self.stderr
        pixels = self.shell(f"{FFMPEG} -i picture.png -pix_fmt rgba -f rawvideo -")
        self.stderr = said
        return struct.unpack(">II", self.read("picture.png")[16:24]), pixels

    def assert_near(self, pixels, wanted, within=2):
        """Each RGBA pixel has the colour that is wanted, and its alpha if that is given."""
        for channel, code in enumerate(wanted):
            self.assertLessEqual(max(abs(code - found) for found in set(pixels[channel::4])), within, f"{tuple(pixels[:4])} is not {wanted}")

    def assert_no_warning(self):
        self.assertNotIn("warning", self.stderr)
