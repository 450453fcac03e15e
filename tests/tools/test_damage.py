"""Damaged recordings, those that start in the middle, and seeking."""

import json
import re
import struct

import boxes
from harness import PQ
from videos import CODECS, CONVERT, FFMPEG, VideoTest, card

FRAME = 96 * 64 * 4
X265 = CODECS["hevc"]


class Recordings(VideoTest):
    def frames(self, arguments, **how):
        """Each picture that is written, by its number."""
        self.shell(f"rm -f f*.rgba; {CONVERT} {arguments} -o f%d.rgba", **how)
        return {int(path.stem[1:]): path.read_bytes() for path in self.dir.glob("f*.rgba")}

    def packets(self, name):
        found = json.loads(self.shell(f"ffprobe -v error -show_entries packet=pos,size,flags -of json {name}"))["packets"]
        return [(int(packet["pos"]), int(packet["size"]), "K" in packet["flags"]) for packet in found]

    def named_frames(self):
        named = {int(number) for number in re.findall(r"frame (\d+) of \S+ may be garbled", self.stderr)}
        for first, last in re.findall(r"frames (\d+) to (\d+) of", self.stderr):
            named.update(range(int(first), int(last) + 1))
        return named

    def assert_wrong_frames_are_named(self, name, right):
        found = self.frames(name, says="warning")
        named = self.named_frames()
        self.assertEqual([number for number in sorted(found) if found[number] != right.get(number) and number not in named], [], self.stderr)
        return found, named


class Damage(Recordings):
    def test_segments_that_were_joined(self):
        for codec in ("h264", "hevc", "mpeg2"):
            with self.subTest(codec):
                self.shell(f"for n in 0 1 2; do {card(8)} -vf hue=h=${{n}}0 {CODECS[codec]} -bf 2 $n.ts; done; cat [012].ts > joined.ts")
                apart = b"".join(self.shell(f"{CONVERT} {n}.ts -o -") for n in range(3))
                self.assertTrue(self.shell(f"{CONVERT} joined.ts -o -") == apart)

    def test_a_joined_recording_that_is_not_read_is_named_but_another_channel_is_not(self):
        self.shell(f"{card(20)} a.ts; {card(40)} -mpegts_start_pid 300 b.ts; cat a.ts b.ts > ab.ts; cat b.ts a.ts > ba.ts; cat ab.ts a.ts > aba.ts")
        for name in ("ab.ts", "ba.ts", "aba.ts"):
            self.frames(name, says="different PIDs")
        self.shell(f"{FFMPEG} -i a.ts -i b.ts -map 0 -map 1 -c copy both.ts")
        self.frames("both.ts")
        self.assert_no_warning()

    def test_packets_that_a_container_has_lost(self):
        for name, codec in [("a.avi", "-c:v wmv2"), ("a.mkv", f"{X265}:keyint=10:min-keyint=10 -cluster_size_limit 1")]:
            self.shell(f"{card(40)} -vf noise=alls=20:allf=t -g 10 {codec} {name}")
            right, data, packets = set(self.frames(name).values()), bytearray(self.read(name)), self.packets(name)
            self.assert_no_warning()
            key = [index for index, packet in enumerate(packets) if packet[2]][2]
            start, end = packets[key - 3][0] - 8, packets[key - 1][0]
            data[start:end] = bytes(end - start)
            self.write("bad", data)
            found = self.frames("bad", says="are not counted")
            self.assertLessEqual({number for number in found if found[number] not in right}, self.named_frames(), name)
            self.frames("bad --start 30", says="are not counted")

    def test_an_avi_with_no_index_that_has_lost_frames(self):
        self.shell(f"{card(40)} -vf noise=alls=20:allf=t -c:v mpeg4 a.avi; {card(40)} a.mp4; {FFMPEG} -i a.mp4 -c copy with-empty-chunks.avi")
        data, packets = bytearray(self.read("a.avi").rpartition(b"idx1")[0]), self.packets("a.avi")
        self.write("sound", data)
        for name in ("sound", "with-empty-chunks.avi"):
            self.frames(name)
            self.assert_no_warning()
        start, end = packets[15][0] - 8, packets[16][0] - 8
        data[start:end] = bytes(end - start)
        self.write("bad", data)
        self.frames("bad", says="fewer frames than its header says")

    def test_a_start_between_key_frames(self):
        for name, options in [("h264.ts", "-g 8"), ("hevc.ts", f"{X265}:keyint=8:min-keyint=8"), ("mpeg2.ts", "-g 8 -bf 2"), ("mpeg4.avi", "-g 8"),
                              ("vp9.webm", "-g 8"), ("vp8.webm", "-g 8"), ("open.ts", "-c:v libx264 -x264-params open-gop=1:keyint=8:scenecut=0")]:
            with self.subTest(name):
                self.shell(f"{card(24)} {CODECS.get(name.split('.')[0], '')} {options} {name}; {FFMPEG} -i {name} -c copy -bsf:v 'noise=drop=lt(n\\,3)' -copyinkf late-{name}")
                whole = self.shell(f"{CONVERT} {name} -o -")
                late = self.shell(f"{CONVERT} late-{name} -o -", says="does not start with a key frame")
                self.assertNotIn("damaged", self.stderr)
                self.assertTrue(len(late) >= 15 * FRAME and whole.endswith(late))

    def test_frames_that_depend_on_a_damaged_one_are_named(self):
        # Most of these decoders are sure to notice damage only in a header.
        for codec, name, options, is_in_header in [("h264", "a.mp4", " -coder vlc", False), ("h264", "a.mkv", "", True), ("mpeg2", "a.mkv", "", False),
                                                   ("mpeg4", "a.avi", "", False), ("vp9", "a.webm", "", True), ("av1", "a.mp4", "", True),
                                                   ("hevc", "a.mp4", ":keyint=10:min-keyint=10:open-gop=0:hash=1", False)]:
            self.shell(f"{card(30)} -vf noise=alls=20:allf=t {CODECS[codec]}{options} -g 10 {name}")
            right, packets = self.frames(name), self.packets(name)
            keys = [index for index, packet in enumerate(packets) if packet[2]]
            for index in (keys[1], keys[1] + 1):
                with self.subTest(f"{codec} in {name}, packet {index}"):
                    data, (start, size, _) = bytearray(self.read(name)), packets[index]
                    if is_in_header:
                        data[start + 4 * (name != "a.mp4") : start + 12] = b"\xff" * (12 if name == "a.mp4" else 8)
                    else:
                        data[start + size // 3 : start + size * 2 // 3] = bytes(size * 2 // 3 - size // 3)
                    self.write("bad", data)
                    found, named = self.assert_wrong_frames_are_named("bad", right)
                    self.assertTrue({0, 1, 25, 29} <= set(found) - named)
                    self.assertTrue(self.frames("bad --start 25") == {number: right[number] for number in range(25, 30)})

    def test_packets_lost_from_a_broadcast_and_a_recording_that_breaks_off(self):
        for codec in ("h264", "hevc", "mpeg2"):
            with self.subTest(codec):
                self.shell(f"{card(30)} -vf noise=alls=30:allf=t {CODECS[codec]}{':keyint=10:min-keyint=10' if codec == 'hevc' else ' -g 10'} a.ts")
                right, data = self.frames("a.ts"), self.read("a.ts")
                key = [start for start, _, is_key in self.packets("a.ts") if is_key][1]
                self.write("gap.ts", data[: key + 2 * 188] + data[key + 3 * 188 :])
                self.assertIn(29, self.assert_wrong_frames_are_named("gap.ts", right)[0])
                self.write("cut.ts", data[: key + 2 * 188 + 50])
                self.frames("cut.ts", says="cut short")

    def test_a_recording_is_known_by_its_bytes_wherever_it_starts(self):
        for name, options in [("a.ts", "-c:v libx264"), ("a.m2ts", "-c:v libx264"), ("a.vob", "-c:v mpeg2video"), ("a.h264", ""), ("a.m2v", ""),
                              ("a.hevc", f"{X265}:keyint=6:min-keyint=6:open-gop=0"), ("a.m4v", "-f m4v"), ("a.mjpeg", "")]:
            self.shell(f"{card(24)} -vf noise=alls=30:allf=t -g 6 {options} {name}")
            whole, data = self.shell(f"{CONVERT} {name} -o -"), self.read(name)
            for start in (0, 188 * 192 // 4 if name.endswith("ts") else 1, len(data) // 3 + 1):
                with self.subTest(f"{name} from {start}"):
                    rest = self.shell(f"{CONVERT} - -o -", stdin=data[start:])
                    self.assertTrue(len(rest) >= 6 * FRAME and whole.endswith(rest))
        for name in ("a.wmv", "a.rm", "a.nut", "a.flv", "a.ogv", "a.mxf"):
            self.shell(f"{card(3)} {name}")
            self.assertEqual(len(self.shell(f"{CONVERT} - -o -", stdin=self.read(name))), 3 * FRAME)
        self.shell(f"{card(3, '720x576')} -pix_fmt yuv420p a.dv")
        self.assertEqual(len(self.shell(f"{CONVERT} - -o -", stdin=self.read("a.dv")[5000:])), 2 * 720 * 576 * 4)
        self.shell(f"{CONVERT} - -o -", stdin=b"G" * 50000, status=2, says="--format and --size")

    def test_a_tiny_file_that_declares_a_huge_frame_is_refused_in_little_memory(self):
        def ivf(size, declared):
            bits = f"10000010{0x498342:024b}0010{size[0] - 1:016b}{size[1] - 1:016b}0".ljust(248, "0")
            return b"DKIF\0\0\x20\0VP90" + struct.pack("<HHIIII", *declared, 25, 1, 1, 0) + struct.pack("<IQ", 31, 0) + int(bits, 2).to_bytes(31, "big")

        for size, declared in [((16000, 16000), (16000, 16000)), ((30000, 8000), (64, 64)), ((20000, 20000), (20000, 20000))]:
            with self.subTest(size):
                self.write("huge.ivf", ivf(size, declared))
                self.shell(f"env time -f %M {CONVERT} huge.ivf -o x.png", status=2, says=[f"{size[0]}x{size[1]}", "limit"])
                self.assertLess(int(self.stderr.split()[-1]), 200_000)


class Seeking(Recordings):
    def assert_each_start_is_exact(self, name, starts=(1, 9, 10, 11, 28, 29, 30, 31, 47, 58), more=""):
        whole = self.frames(f"{name} {more}")
        for start in starts:
            wanted = {number: whole[number] for number in sorted(whole) if number >= start}
            found = self.frames(f"{name} {more} --start {start} --frames 2")
            self.assertTrue(found == dict(list(wanted.items())[:2]), f"{name} from {start}")
        self.shell(f"{CONVERT} {name} --start 999 -o -", status=2, says=f"holds {max(whole) + 1} frames")

    def test_each_codec_and_container(self):
        open_gop = "-c:v libx264 -x264-params open-gop=1:keyint=10:scenecut=0:b-adapt=0"
        for name, options in [("a.mp4", ""), ("open.mp4", open_gop), ("open.h264", open_gop), ("a.ts", f"{X265}:keyint=10:min-keyint=10"),
                              ("refresh.mkv", "-c:v libx264 -x264-params intra-refresh=1:keyint=10"), ("a.hevc", f"{X265}:keyint=10:min-keyint=10:open-gop=0:radl=2"),
                              ("a.vob", "-c:v mpeg2video -bf 2"), ("a.avi", "-c:v mpeg4 -bf 2"), ("a.webm", "-c:v libvpx-vp9"), ("av1.mkv", CODECS["av1"]),
                              ("ffv1.mkv", "-c:v ffv1"), ("a.mov", "-c:v mjpeg"), ("uneven.mkv", "-vf setpts=N*N/TB/50 -vsync vfr -c:v libx264")]:
            with self.subTest(name):
                self.shell(f"{card(60)} -g 10 {options} {name}")
                self.assert_each_start_is_exact(name)

    def test_containers_that_call_every_frame_a_key_frame(self):
        for codec in ("ffv1", "wmv2", "msmpeg4", "flv1", "msvideo1", "libvpx", "libx264"):
            with self.subTest(codec):
                self.shell(f"{card(30)} -g 12 -c:v {codec} -f avi - > a.avi")
                self.assert_each_start_is_exact("a.avi", (11, 22, 24))
        self.shell(f"{card(30)} -c:v rpza a.mov")
        self.assert_each_start_is_exact("a.mov", (22,))

    def test_hidden_frames_edit_lists_and_fields(self):
        self.shell(f"for pass in 1 2; do {card(60)} -c:v libvpx -g 25 -auto-alt-ref 1 -lag-in-frames 16 -pass $pass hidden.ivf; done")
        self.shell(f"{card(70)} -g 10 a.mp4; {FFMPEG} -ss 0.2 -i a.mp4 -c copy edited.mp4; {card(60)} -g 10 -flags +ildct fields.ts")
        self.assert_each_start_is_exact("hidden.ivf")
        self.assert_each_start_is_exact("edited.mp4")
        self.assert_each_start_is_exact("fields.ts", more="--deinterlace adaptive")

    def test_h264_with_a_packet_for_each_field(self):
        self.write("a.h264", boxes.field_coded_h264(60, 10))
        self.shell(f"{FFMPEG} -fflags +genpts -i a.h264 -c copy a.mp4; mkvmerge -q -o a.mkv --default-duration 0:50i a.h264")
        for name in ("a.h264", "a.mp4", "a.mkv"):
            with self.subTest(name):
                self.assertEqual(sorted(self.frames(name, says="woven fields")), list(range(60)))
                self.assert_no_warning()
                self.assert_each_start_is_exact(name)

    def test_the_frames_before_the_key_frame_are_not_decoded(self):
        for name, options in [("a.mp4", "-coder vlc"), ("a.mkv", f"{X265}:keyint=10:min-keyint=10:hash=1"), ("a.avi", "-c:v mpeg4 -bf 2")]:
            with self.subTest(name):
                self.shell(f"{card(90)} -vf noise=alls=20:allf=t -g 10 {options} {name}")
                data, (start, size, _) = bytearray(self.read(name)), [packet for packet in self.packets(name) if packet[2]][3]
                data[start + size // 3 : start + size * 2 // 3] = bytes(size * 2 // 3 - size // 3)
                self.write("bad", data)
                self.frames("bad", says="damaged")
                self.assertTrue(self.frames(f"{name} --start 85") == self.frames("bad --start 85"))
                self.assert_no_warning()

    def test_a_long_mp4_is_not_read_up_to_the_start(self):
        self.shell(f"{card(200, '320x240')} -vf noise=alls=100:allf=t -c:v libx264 -preset ultrafast -qp 1 -bf 2 -g 10 a.mp4")
        self.assertGreater(len(self.read("a.mp4")), 25 << 20)
        decoded = self.shell(f"cat a.mp4 | {CONVERT} - --scale 96x64 -o -")
        for start in (170, 189, 199):
            self.assertTrue(self.shell(f"{CONVERT} a.mp4 --scale 96x64 --start {start} -o -") == decoded[start * FRAME :])
        # A shell counts what its children have read.
        counts = self.shell(f"{CONVERT} a.mp4 --start 199 -o x.png; grep rchar /proc/$$/io; true")
        self.assertLess(int(counts.split()[1]), 12 << 20)

    def test_a_peak_that_is_stated_in_frames_that_are_skipped_holds(self):
        self.shell(f"{card(40)} {PQ} {X265}:keyint=10:min-keyint=10:open-gop=0:bframes=0 a.hevc")
        self.write("a.hevc", boxes.before_pictures(self.read("a.hevc"), "hevc", {10: boxes.sei_unit("hevc", 144, struct.pack(">HH", 4000, 257))}))
        self.picture("a.hevc --start 35", says="from 4000 nits")
