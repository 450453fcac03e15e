"""JPEG and MJPEG files. FFmpeg makes them, and its own decoder is the witness."""

import re
import subprocess

from harness import ToolTest

CONVERT = "yuvgpu convert --backend cpu"


def without_segments(image, marker):
    while (at := image.find(b"\xff" + marker, 0, image.index(b"\xff\xda"))) >= 0:
        image = image[:at] + image[at + 2 + int.from_bytes(image[at + 2 : at + 4], "big") :]
    return image


class Jpeg(ToolTest):
    def image(self, size="64x48", options="-pix_fmt yuvj422p -huffman default"):
        return self.shell(f"ffmpeg -v error -f lavfi -i testsrc2=s=128x96 -s {size} -frames:v 1 {options} -f mjpeg -")

    def rgb(self, stream, **how):
        return self.shell(f"{CONVERT} - -o -", stdin=stream, **how)

    def test_any_other_sampling_and_rgb_give_what_libjpeg_gives(self):
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=128x96 -s 67x35 -frames:v 1 in.ppm")
        for options in ("-sample 4x2", "-sample 1x4", "-sample 2x4", "-sample 3x1", "-sample 2x2,2x1,1x1", "-sample 1x1,2x2,2x2", "-rgb", "-sample 3x2 -progressive"):
            with self.subTest(options):
                theirs = self.shell(f"cjpeg {options} in.ppm > in.jpg && djpeg in.jpg")[-67 * 35 * 3 :]
                ours = self.shell(f"{CONVERT} in.jpg --to rgb8 -o -")
                self.assertEqual(len(ours), len(theirs))
                self.assertLessEqual(max(abs(a - b) for a, b in zip(ours, theirs)), 1)

    def test_a_start_marker_that_is_doubled_and_a_start_inside_a_frame(self):
        image = self.image()
        right = self.rgb(image)
        self.assertTrue(self.rgb((image[:2] + image) * 3) == right * 3)
        self.assertNotIn("warning", self.stderr)
        for start in (1, 100, len(image) // 2, len(image) - 1):
            self.assertTrue(self.rgb((image * 3)[start:], says=f"first {len(image) - start} bytes are passed over") == right * 2)
        # One image among other bytes is more likely a thumbnail.
        self.rgb(b"some other format" + image + bytes(100), status=2, says="--format and --size")

    def test_an_image_that_is_cut_off_in_its_tables_keeps_its_number(self):
        image = self.image()
        for length in range(image.index(b"\xff\xdb") + 5, image.index(b"\xff\xda"), 37):
            self.shell(f"rm -f f?.rgba; {CONVERT} - -o f%d.rgba; test -e f2.rgba", stdin=image + image[:length] + image, says="1 so far")

    def test_each_subsampling_at_an_odd_size(self):
        self.shell("ffmpeg -v error -f lavfi -i testsrc2=s=128x96 -s 67x35 -frames:v 1 in.ppm")
        for sampling, name in (("2x2", "YUV420M"), ("2x1", "YUV422M"), ("1x1", "YUV444M"), ("1x2", "YUV440P"), ("4x1", "YUV411P"), ("1x1 -grayscale", "GREY")):
            with self.subTest(name):
                self.shell(f"cjpeg -sample {sampling} -restart 1 in.ppm > in.jpg && yuvgpu convert in.jpg --backend vulkan -o ours.png",
                           says=f"67x35 {name}, bt601, full range, center siting")
                self.shell("yuvgpu check in.jpg --against ours.png --tolerance 0.51")
                # Decoders may differ by a code in each of Y, U and V.
                self.shell(f"ffmpeg -v error -i in.jpg -f rawvideo - | yuvgpu check - --format {name} --size 67x35 --range full --against ours.png --tolerance 3.5")

    def test_a_webcams_habits(self):
        image = self.image()
        right = self.rgb(image)
        thumbnail = b"\xff\xe1" + (2 + len(image)).to_bytes(2, "big") + image
        stream = [without_segments(image, b"\xc4"), image + bytes(1000), image[:-2] + bytes(40) + image[-2:], image[:2] + thumbnail + image[2:]]
        self.assertTrue(self.rgb(b"".join(stream)) == right * 4)
        self.assertNotIn("warning", self.stderr)
        self.assertTrue(self.shell(f"{CONVERT} - --format NV12 --size 4x4 -o -", stdin=image) == right)
        self.rgb(image[:2] + b"\xff\xfe\0\x0cCS=ITU601\0" + image[2:], says="limited range")

    def test_damaged_frames_are_counted_and_skipped(self):
        image = self.image()
        middle = (image.index(b"\xff\xda") + len(image)) // 2
        out = self.rgb(image + image[:middle] + image + image[:middle] + image[-2:] + image + image[:middle], says="3 so far")
        self.assertTrue(out == self.rgb(image) * 3)
        self.shell(f"{CONVERT} - -o -", 2, "no whole JPEG", stdin=image[:middle])

    def test_a_size_that_changes(self):
        self.write("in.mjpeg", self.image() + self.image("32x16", "-pix_fmt yuvj420p"))
        self.shell(f"{CONVERT} in.mjpeg -o x.raw", 1, "32x16 after 64x48")
        self.assertEqual(len(self.read("x.raw")), 64 * 48 * 4)
        self.shell("yuvgpu convert in.mjpeg -o x-%d.ppm")
        self.assertTrue(self.read("x-1.ppm").startswith(b"P6\n32 16\n"))

    def test_sizes_are_limited_before_memory_is_taken(self):
        image = self.image()
        at = re.search(b"\xff\xc0", image).start() + 5
        self.shell(f"{CONVERT} - -o -", 2, "16384", stdin=image[:at] + b"\xfd\xe8\xfd\xe8" + image[at + 4 :])
        self.shell(f"{CONVERT} - -o -", 2, "cannot hold", stdin=image[:at] + b"\x40\x00\x40\x00" + image[at + 4 :])

    def test_a_live_pipe_is_not_kept_waiting_for_the_next_frame(self):
        job = self.start("yuvgpu", "convert", "-", "--backend", "cpu", "-o", "-", "--quiet", stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        job.stdin.write(self.image())
        job.stdin.flush()
        self.assertEqual(len(job.stdout.read(64 * 48 * 4)), 64 * 48 * 4)
