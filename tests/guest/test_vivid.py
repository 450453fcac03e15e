"""Runs inside the guest, where /dev/video0 is vivid on the multi-planar API and /dev/video1 on the single-planar."""

import itertools
import json
import os
import signal
import subprocess
import time

import checked_against
from harness import TOOL, ToolTest
from screen import DEBUG, ScreenTest

MULTI, SINGLE = "/dev/video0", "/dev/video1"
SIZE = "--size 320x180"
FRAME_BYTES = 320 * 180 * 4
FULL_BARS = [(255, 255, 255), (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), (255, 0, 0), (0, 0, 255), (0, 0, 0)]
# The colour at some columns of a video wall that has bars on the left and green on the right.
WALL_COLOURS = {24 + 48 * i: bar for i, bar in enumerate(FULL_BARS)} | {390: (0, 255, 0), 760: (0, 255, 0)}


def has_colours(row, colours):
    return all(abs(row[3 * x + c] - colour[c]) <= 4 for x, colour in colours.items() for c in range(3))


class Vivid(ToolTest):
    def setUp(self):
        super().setUp()
        for device in (MULTI, SINGLE):
            self.control(device, "-i 0 -c osd_text_mode=2,test_pattern=1,horizontal_movement=3,percentage_of_dropped_buffers=0,"
                                 "colorspace=2,y_cbcr_encoding=0,quantization=0,alpha_component=255")

    def control(self, device, words):
        self.shell(f"v4l2-ctl -d {device} {words}")

    def start_capture(self, device, *words, output="out.raw"):
        """Returns once a frame has been written."""
        job = self.start("yuvgpu", "capture", device, "--backend", "cpu", "--crop", "0,0,16,8", "-o", output, *words,
                         stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        deadline = time.monotonic() + 60
        while not list(self.dir.glob("out*")):
            self.assertTrue(job.poll() is None and time.monotonic() < deadline)
            time.sleep(0.05)
        return job

    def expect_end(self, job, status, words):
        out, err = job.communicate(timeout=60)
        self.assertEqual(job.returncode, status, err)
        self.assertIn(words, err)
        self.assertEqual(len(self.read("out.raw")) % (16 * 8 * 4), 0)
        return out


class Imports(Vivid):
    def capture(self, device, name, backend, words="", env=None):
        report = self.json(f"yuvgpu capture {device} --format {name} {SIZE} --backend {backend} --frames 4 -o out.raw --save-yuv out.yuv {words}", env=env)
        self.assertEqual(self.stderr.count("\n") - self.stderr.count("note: "), 1 + (report["dropped"] > 0), self.stderr)
        rgb = self.read("out.raw")
        self.assertEqual((report["frames"], len(rgb)), (4, 4 * FRAME_BYTES))
        self.assertNotEqual(rgb[:FRAME_BYTES], rgb[FRAME_BYTES : 2 * FRAME_BYTES], "the bars move")
        self.shell(f"yuvgpu check out.yuv --format {name} {SIZE} --against out.raw --tolerance 0.51")
        return report

    def test_no_byte_is_copied(self):
        self.control(MULTI, "-c horizontal_movement=6")
        self.control(SINGLE, "-c horizontal_movement=6")
        for backend in ("vulkan", "gles"):
            for device, name in [(MULTI, f) for f in ("YUV420M", "YVU420M", "YUV422M", "YVU422M")] + [(SINGLE, "NV12"), (SINGLE, "YUYV")]:
                with self.subTest(f"{backend} {name}"):
                    report = self.capture(device, name, backend, "--import dmabuf", DEBUG if name == "YUV420M" else None)
                    self.assertEqual(report["bytes_copied"], 0)
                    self.assertIn(report["import"], ("dmabuf-image", "dmabuf-buffer"))
                    self.assertEqual(report["import_proof"], "proven")

    def test_a_whole_frame_when_asked(self):
        report = self.json(f"yuvgpu capture {SINGLE} --format YUYV {SIZE} --backend gles --frames 1 --import dmabuf-frame --to rgb8 -o out.raw")
        self.assertEqual((report["import"], report["import_proof"], report["bytes_copied"]), ("dmabuf-frame", "proven", 0))
        self.assertIn("error bounds do not hold", report["import_reason"])
        self.assertTrue(has_colours(self.read("out.raw")[320 * 3 * 90 :], {20 + 40 * i: bar for i, bar in enumerate(FULL_BARS)}))

    def test_the_report_starts_with_whether_frames_are_copied(self):
        self.addCleanup(self.control, SINGLE, "-i 0 -v width=320,height=180 -p 60")
        self.control(SINGLE, "-i 1")
        self.control(SINGLE, "-v pixelformat=YUYV,field=interlaced")
        job = self.start("yuvgpu", "report", "--camera", SINGLE, "--backend", "gles", stdout=subprocess.PIPE, text=True)
        verdict = next(line for line in job.stdout if "The camera" in line)  # The rest would take the guest minutes.
        self.assertRegex(verdict, "YUYV.*not copied: dmabuf-image, proven")
        self.assertIn("But it is interlaced", next(job.stdout))

    def test_the_report_tries_usual_frames_without_a_camera(self):
        job = self.start("yuvgpu", "report", "--backend", "gles", stdout=subprocess.PIPE, text=True)
        summary = "".join(itertools.takewhile(lambda line: "MJPEG" not in line, job.stdout))
        self.assertIn("640x480 YUYV, as from a USB webcam: not copied: dmabuf-image, proven", summary)
        self.assertIn("720x480 NV12, as from standard definition: not copied: dmabuf-image, proven", summary)
        self.assertIn("on a Raspberry Pi: copied (dmabuf-image: plane 2 has offset 1632960", summary)

    def test_copying_when_asked_or_forced(self):
        self.control(MULTI, "-c horizontal_movement=6")
        report = self.capture(MULTI, "YUV420M", "gles", "--import copy")
        self.assertEqual((report["import"], report["bytes_copied"]), ("copy", 4 * 320 * 180 * 3 // 2))
        old_mesa = {"LD_LIBRARY_PATH": "", "VK_ICD_FILENAMES": "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json"}
        report = self.capture(MULTI, "YUV420M", "vulkan", env=old_mesa)
        self.assertEqual(report["import"], "copy")
        self.assertIn("VK_EXT_external_memory_dma_buf", report["import_reason"])
        self.shell(f"yuvgpu capture {MULTI} --backend vulkan --import dmabuf -o x.png", 3, "cannot import", env=old_mesa)


class Colours(Vivid):
    def expect_bars(self, words, grey=False, tolerance=4):
        row = self.shell(f"yuvgpu capture {MULTI} {SIZE} --backend cpu --frames 1 --crop 0,90,320,1 --to rgb8 -o - {words}")
        for bar, colour in enumerate([(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (0, 0, 1), (0, 0, 0)]):
            expected = [0.2126 * colour[0] + 0.7152 * colour[1] + 0.0722 * colour[2]] * 3 if grey else colour
            for c in range(3):
                self.assertAlmostEqual(row[3 * (40 * bar + 20) + c], 255 * expected[c], delta=tolerance, msg=f"bar {bar}")

    def test_every_format_that_vivid_offers(self):
        cameras = self.json("yuvgpu devices")["cameras"]
        self.assertEqual([camera["multiplanar"] for camera in cameras[:2]], [True, False])
        self.assertEqual({f["name"] for f in cameras[0]["formats"] if f["convertible"]}, set(checked_against.VIVID))
        for name in checked_against.VIVID:
            with self.subTest(name):
                coarse = {"YUV444": 48, "YUV555": 24, "YUV565": 24}  # vivid truncates its 8-bit codes.
                grey = name in ("GREY", "Y10", "Y12", "Y16", "Y16_BE")  # Always full-range BT.709 luma, whatever it reports.
                self.expect_bars(f"--format {name}" + " --range full" * grey, grey, coarse.get(name, 4))

    def test_the_drivers_encoding_and_range(self):
        for controls, says in (("colorspace=1", "bt709, limited"), ("colorspace=4,quantization=1", "bt2020, full"),
                               ("y_cbcr_encoding=8,quantization=2", "smpte240m, limited"), ("y_cbcr_encoding=3", "xv601, limited")):
            self.control(MULTI, f"-c {controls}")
            self.expect_bars("--format NV12M")
            self.assertIn(says, self.stderr)


class Fields(Vivid):
    """The TV input, with moving bars. Their edges are vertical, so a comb shows as rows that differ."""

    def capture(self, field, words=""):
        self.control(SINGLE, f"-v pixelformat=YUYV,width=720,height={288 if field == 'alternate' else 576},field={field}")
        self.shell(f"yuvgpu capture {SINGLE} --backend gles --crop 0,100,720,16 --frames 3 -o out.raw {words}")
        last = self.read("out.raw")[-720 * 4 * 16 :]
        rows = [last[720 * 4 * y : 720 * 4 * (y + 1)] for y in (8, 9)]
        return sum(abs(upper - lower) > 64 for upper, lower in zip(*rows))

    def test_every_field_mode_loses_its_combs(self):
        self.control(SINGLE, "-i 1 -s pal")
        self.control(SINGLE, "-c horizontal_movement=6")
        self.assertGreater(self.capture("interlaced", "--deinterlace off"), 20)
        for field in ("interlaced", "interlaced_tb", "interlaced_bt", "seq_tb", "seq_bt", "alternate"):
            with self.subTest(field):
                self.assertEqual(self.capture(field, "--deinterlace adaptive"), 0)
                self.assertIn("adaptive", self.stderr)


class Faults(Vivid):
    def test_dropped_and_flagged_buffers_are_counted(self):
        job = self.start_capture(MULTI, *SIZE.split(), "--json")
        self.control(MULTI, "-c inject_v4l2_buf_flag_error=1")
        self.control(MULTI, "-c percentage_of_dropped_buffers=50")
        before = len(self.read("out.raw"))
        while len(self.read("out.raw")) < before + 30 * 512 and job.poll() is None:
            time.sleep(0.1)
        job.send_signal(signal.SIGINT)
        report = json.loads(self.expect_end(job, 0, ""))
        self.assertEqual(report["frames"] * 512, len(self.read("out.raw")))
        self.assertEqual(report["damaged"], 1)
        self.assertGreater(report["dropped"], 3)

    def test_a_fatal_error_keeps_earlier_frames(self):
        job = self.start_capture(MULTI, *SIZE.split())
        self.control(MULTI, "-c inject_fatal_streaming_error=1")
        self.expect_end(job, 1, "fatal error; the")

    def test_busy_and_forbidden(self):
        self.start_capture(MULTI, *SIZE.split())
        self.shell(f"yuvgpu capture {MULTI} --backend cpu -o x.png", 3, "busy")
        self.shell(f"chown 1 {SINGLE}; chmod 600 {SINGLE}; setpriv --bounding-set=-dac_override yuvgpu capture {SINGLE} --backend cpu -o x.png", 3, "no permission")

    def test_a_source_change(self):
        self.control(SINGLE, "-i 3")
        self.control(SINGLE, "-c dv_timings_signal_mode=4,dv_timings=0")
        self.control(SINGLE, "--set-dv-bt-timings query")
        job = self.start_capture(SINGLE)
        self.control(SINGLE, "-c dv_timings=2")
        self.expect_end(job, 1, "changed from 640x480 to 720x480")

        (self.dir / "out.raw").unlink()
        job = self.start_capture(SINGLE, output="out-%d.png")
        self.control(SINGLE, "-c dv_timings=0")
        self.assertIn("720x480", job.stderr.readline())
        self.assertIn("640x480", job.stderr.readline())
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(60), 0)


class Viewer(ScreenTest, Vivid):
    def test_the_window_shows_the_camera(self):
        self.shell(f"yuvgpu capture {MULTI} --format YUV420M {SIZE} --backend cpu --frames 1 -o /dev/null --save-yuv still.yuv")
        # llvmpipe's EGL imports nothing on an X server that has no DRM device.
        for backend, mode in (("vulkan", "dmabuf-image"), ("gles", "copy")):
            self.open_window("yuvgpu-view", MULTI, "--backend", backend, "--quiet", debug={})  # Too slow here; Imports has it.
            self.wait_for_title(f"| {mode} |")
            self.wait_for_picture(f"still.yuv --format YUV420M {SIZE}", (320, 180))
            self.close_window()


class Samples(ScreenTest, Vivid):
    def test_gstreamer_hands_over_dmabufs(self):
        self.shell(f"yuvgpu capture {SINGLE} --format NV12 --size 640x360 --backend cpu --frames 1 --crop 0,0,8,8 -o /dev/null --save-yuv still.yuv")
        self.open_window("sample-gstreamer-vulkan", f"v4l2src device={SINGLE} io-mode=dmabuf ! video/x-raw,format=NV12,width=640,height=360", debug={})
        self.assertRegex(self.window.stdout.readline(), b"shown by dmabuf")
        # The caps state no siting, so the usual one for video is assumed.
        self.wait_for_picture("still.yuv --format NV12 --size 640x360 --siting left --crop 0,0,640,16", (640, 16))

    def set_wall_cameras_up(self):
        """Colour bars on the left and pure green on the right. Each picture fills 384x216 pixels, from row 108."""
        self.control(MULTI, "-v width=320,height=180,pixelformat=YM12")
        self.control(SINGLE, "-v width=640,height=360,pixelformat=YU12 -c test_pattern=8")
        self.addCleanup(self.control, SINGLE, "-v width=320,height=180,pixelformat=YUYV")

    def expect_wall(self, row, report):
        self.assertTrue(has_colours(row, WALL_COLOURS), [tuple(row[3 * x : 3 * x + 3]) for x in WALL_COLOURS])
        for device in (MULTI, SINGLE):
            self.assertIn(f"{device}: shown by dmabuf", report)
        self.assertNotIn("shown by copy", report)

    def test_the_wall_imports_on_vulkan_and_outlives_a_camera(self):
        self.set_wall_cameras_up()
        self.open_window("sample-video-wall", "--backend", "vulkan", MULTI, SINGLE, debug={})

        def middle_row():
            return self.screenshot(768, 1, top=216)

        self.wait_for("both cameras", lambda: has_colours(middle_row(), WALL_COLOURS))
        both = middle_row()
        self.control(MULTI, "-c inject_fatal_streaming_error=1")
        self.wait_for("the background", lambda: has_colours(middle_row(), {24: (51, 51, 51), 576: (0, 255, 0)}))
        self.control(SINGLE, "-c test_pattern=7")
        self.wait_for("the other camera turn red", lambda: has_colours(middle_row(), {24: (51, 51, 51), 576: (255, 0, 0)}))
        self.window.terminate()
        report = self.window.stdout.read().decode()
        self.expect_wall(both, report)
        self.assertEqual(report.count(f"{MULTI}: "), 2, report)

    def test_the_wall_imports_on_gl(self):
        """llvmpipe imports only where it has no window."""
        self.set_wall_cameras_up()
        report = self.shell(f"sample-video-wall --backend gl --snapshot wall.ppm {MULTI} {SINGLE}").decode()
        pixels = self.read("wall.ppm").removeprefix(b"P6\n768 432\n255\n")
        self.assertEqual(len(pixels), 768 * 432 * 3)
        self.expect_wall(pixels[216 * 768 * 3 :], report)


class Output(Vivid):
    def test_to_yuv_feeds_an_output_node(self):
        """vivid loops its S-Video output back to its S-Video input."""
        self.write("in.rgb", b"".join(bytes([x // 3, 255 - x // 3, x % 256]) for x in range(720)) * 576)
        for camera, output, name in ((MULTI, "/dev/video10", "YUV420M"), (SINGLE, "/dev/video11", "YUYV")):
            number = int(camera[-1])
            self.control(camera, "-i 2 -s pal")
            self.control(camera, f"-c s_video_00{number}_0_is_connected_to={2 + number} -v field=none")
            self.control(output, "-o 0 -s pal")
            feed = subprocess.Popen(f"while cat in.rgb; do :; done | exec {TOOL} to-yuv - --from rgb8 --size 720x576 --format {name} --backend cpu -o {output}",
                                    shell=True, cwd=self.dir, stderr=subprocess.PIPE, start_new_session=True)
            try:
                self.assertIn(name.encode(), feed.stderr.readline())
                self.shell(f"yuvgpu capture {camera} --format {name} --size 720x576 --backend cpu --skip 10 --frames 1 --crop 0,0,8,8 -o /dev/null --save-yuv back.yuv")
            finally:
                os.killpg(feed.pid, signal.SIGKILL)
                feed.communicate()
            self.shell(f"yuvgpu check back.yuv --format {name} --size 720x576 --source in.rgb --from rgb8 --tolerance 0.51")
            self.control(camera, "-i 0")


class Unplugging(Vivid):
    """The device does not come back, so this runs last."""

    def test_a_disconnection_keeps_earlier_frames(self):
        job = self.start_capture(SINGLE, *SIZE.split())
        self.shell(f"v4l2-ctl -d {SINGLE} -c disconnect=1 || true")
        self.expect_end(job, 1, "disconnected; the")
