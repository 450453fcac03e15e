"""read() and read_frames(), with the tool's readers and with PyAV in their place."""

import os
import pathlib
import signal
import subprocess
import sys

import av
import numpy as np
import pytest
import yuvgpu
from clips import FRAMES, PQ, X265, command, encoded, ffmpeg, set_display_matrix

pytestmark = pytest.mark.filterwarnings("error")

INTERLACED = "-vf setfield=bff -flags +ildct+ilme -top 0 -c:v libx264"


def pictures(path, **options):
    return np.stack(list(yuvgpu.read(path, backend="cpu", **options)))


def shown_by_the_tool(path, shape, *flags):
    """Its image files are what a player shows."""
    command("convert", path, "--backend", "cpu", "-o", f"{path}-%d.ppm", *flags)
    files = sorted(pathlib.Path(path).parent.glob("*.ppm"))
    return np.stack([np.frombuffer(file.read_bytes()[-np.prod(shape) :], np.uint8).reshape(shape) for file in files])


@pytest.fixture
def without_module(monkeypatch, tmp_path):
    """Our module is there and cannot be loaded, as where the system lacks FFmpeg's libraries."""
    for module in yuvgpu._reader._MODULE_FOLDER.iterdir():
        (tmp_path / module.name).write_bytes(b"not a library")
    return lambda: monkeypatch.setattr(yuvgpu._reader, "_MODULE_FOLDER", tmp_path)


@pytest.mark.parametrize(("name", "how"), [
    ("a.mp4", "-c:v libx264"),
    ("hdr.mkv", f"{PQ} {X265}"),
    ("rgb.mkv", "-c:v ffv1 -pix_fmt bgr0"),
    ("a.avif", "-c:v libaom-av1 -cpu-used 8"),
    ("a.y4m", "-pix_fmt yuv422p"),
    ("a.mjpeg", "-pix_fmt yuvj420p"),
    ("96x64_nv12.yuv", "-pix_fmt nv12"),
])
def test_each_kind_of_file_gives_what_the_tool_shows(tmp_path, name, how):
    path = encoded(tmp_path / name, how)
    found = pictures(path, to="rgb8")
    assert found.shape == (FRAMES, 64, 96, 3)
    assert np.array_equal(found, shown_by_the_tool(path, (64, 96, 3)))
    assert np.array_equal(pictures(pathlib.Path(path), to="bgr8", start=1, frames=2), found[1:3, ..., ::-1])


def test_what_only_the_container_states(tmp_path):
    path = encoded(tmp_path / "a.mkv", "-c:v libvpx-vp9")
    expected = pictures(path, matrix="bt709", range="full", siting="center")
    changes = ["pixel-crop-bottom=16", "display-height=48", "colour-matrix-coefficients=1", "colour-range=2"]
    subprocess.run(["mkvpropedit", "-q", path, "--edit", "track:v1", *(word for change in changes for word in ("--set", change))], check=True)
    found = pictures(path, siting="center")
    assert found.shape[1:3] == (48, 96)
    assert np.array_equal(found[:, :46], expected[:, :46])


def test_a_phones_clip_is_upright_and_in_sdr(tmp_path):
    path = encoded(tmp_path / "phone.mov", f"{PQ} {X265}")
    samples = ffmpeg(f"-i {path} -frames 1 -f rawvideo -")
    set_display_matrix(path, (0, 1, -1, 0))
    hdr = {"format": "yuv420p10le", "size": (96, 64), "matrix": "bt2020", "siting": "left", "transfer": "pq", "backend": "cpu"}
    expected = np.rot90(yuvgpu.convert(samples, to_transfer="srgb", **hdr), -1)
    assert np.array_equal(pictures(path)[0], expected)
    assert np.array_equal(pictures(path, flip="h")[0], expected[:, ::-1])
    assert pictures(path, scale=(20, 30), to="grey8").shape == (FRAMES, 30, 20)


def test_frames_describe_themselves_and_can_be_kept(tmp_path):
    path = encoded(tmp_path / "a.mp4", "-c:v libx264 -vf setparams=colorspace=bt709")
    set_display_matrix(path, (0, 1, -1, 0))
    frames = list(yuvgpu.read_frames(path, start=1, range="full"))
    assert [(frame.number, frame.size, frame.format, frame.interlaced) for frame in frames] == [(n, (96, 64), "YUV420", False) for n in range(1, FRAMES)]
    assert np.array_equal([yuvgpu.render(frame, backend="cpu") for frame in frames], pictures(path, start=1, range="full"))
    coded = [yuvgpu.convert(frame, backend="cpu") for frame in frames]
    samples = ffmpeg(f"-noautorotate -i {path} -f rawvideo -")
    yuvgpu.assert_matches(coded, samples, format="yuv420p", size=(96, 64), start=1, matrix="bt709", range="full", siting="left", tolerance=0.51)
    yuvgpu.assert_matches(coded, frames, tolerance=0.51)
    with pytest.raises(yuvgpu.Error, match="give scale"):
        yuvgpu.render(frames[0], size=(30, 30))
    with pytest.raises(yuvgpu.Error, match="states its own layout"):
        yuvgpu.render(frames[0], format="NV12")


def test_fields_are_deinterlaced_with_their_history(tmp_path):
    path = encoded(tmp_path / "fields.mp4", INTERLACED)
    whole = pictures(path, to="rgb8")
    assert np.array_equal(whole, shown_by_the_tool(path, (64, 96, 3), "--deinterlace", "adaptive"))
    assert not np.array_equal(whole, pictures(path, to="rgb8", deinterlace="bob"))
    assert np.array_equal(pictures(path, to="rgb8", start=3), whole[3:])
    side_by_side = zip(yuvgpu.read(path, to="rgb8", backend="cpu"), yuvgpu.read(path, to="rgb8", backend="cpu", start=2))
    assert np.array_equal([first for first, _ in side_by_side], whole[:3])


def test_raw_files_take_the_keywords_of_a_layout(tmp_path):
    luma, chroma = np.full((6, 8), 81, np.uint8), np.tile(np.uint8([90, 240]), (2, 4))
    (tmp_path / "y").write_bytes(luma[:4])
    (tmp_path / "uv").write_bytes(chroma)
    (tmp_path / "padded").write_bytes(b"head" + luma.tobytes() + chroma.tobytes() + bytes(8))
    assert (pictures([tmp_path / "y", tmp_path / "uv"], format="NV12", size=(8, 4)) == (254, 0, 0, 255)).all()
    assert (pictures(tmp_path / "padded", format="NV12", size="8x4", stored_height=6, offset=4) == (254, 0, 0, 255)).all()


def test_bad_input_is_named_as_python_spells_it(tmp_path):
    video = encoded(tmp_path / "a.mp4", "-c:v libx264")
    (tmp_path / "--stored-height.bin").write_bytes(bytes(100))
    for path, options, cause in [
        (tmp_path / "missing.mp4", {}, "cannot open .*missing.mp4"),
        (os.fsencode(tmp_path) + b"/\xff", {}, "cannot open"),
        (12, {}, "path is a int"),
        (tmp_path / "--stored-height.bin", {}, "--stored-height.bin has no Y4M header; as a raw file it needs format and size"),
        (tmp_path / "--stored-height.bin", {"format": "GREY", "size": (10, 10), "frame_bytes": 5}, "^frame_bytes=5 is less than a frame"),
        (video, {"start": 9}, "^start=9 is past the end"),
        (video, {"size": (224, 224), "quiet": True}, "give scale"),
        (video, {"crop": (0, 0, 4, 4)}, r"it belongs to convert\(\)"),
    ]:
        with pytest.raises(yuvgpu.Error, match=cause):
            list(yuvgpu.read(path, **options))
    with pytest.raises(yuvgpu.Error, match="cannot open"):
        yuvgpu.read(tmp_path / "missing.mp4")


def test_doubts_are_warnings_at_the_callers_line(tmp_path):
    path = encoded(tmp_path / "full.yuv", "-vf lutyuv=y=250 -pix_fmt yuv420p")
    with pytest.warns(UserWarning, match="try range='full'") as caught:
        pictures(path, format="YUV420", size=(96, 64))
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="says 96x64, and size overrides that; to resize the picture, give scale"):
        yuvgpu.read(encoded(tmp_path / "a.y4m", ""), size=(32, 32))
    with pytest.warns(UserWarning, match="logarithmic.*left as they are coded"):
        found = pictures(encoded(tmp_path / "log.mp4", "-c:v libx264 -color_trc log100"))
    assert np.array_equal(found, pictures(tmp_path / "log.mp4", transfer="bt709"))


def test_the_frames_before_a_cut_are_given(tmp_path):
    path = pathlib.Path(encoded(tmp_path / "a.y4m", ""))
    path.write_bytes(path.read_bytes()[:-10])
    frames = yuvgpu.read(path, backend="cpu")
    assert len([next(frames) for _ in range(FRAMES - 1)]) == FRAMES - 1
    with pytest.raises(yuvgpu.Error, match="frame 4 is cut short"):
        next(frames)


def test_ctrl_c_ends_a_wait_for_a_pipe():
    # In a shell's background job, Python starts with that signal ignored.
    code = "import signal, yuvgpu\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    code += "for frame in yuvgpu.read_frames('-'): print(frame.number, flush=True)"
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            child.stdin.write(b"YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcd")
            child.stdin.flush()
            assert child.stdout.readline() == b"0\n"
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.3)
            child.send_signal(signal.SIGINT)
            child.wait(30)
            assert b"KeyboardInterrupt" in child.stderr.read()
        finally:
            child.kill()


def test_pyav_stands_in_and_says_what_it_cannot_learn(tmp_path, without_module):
    path = encoded(tmp_path / "a.mp4", "-c:v libx264 -vf setparams=colorspace=bt709,setsar=2")
    fields = encoded(tmp_path / "fields.mp4", INTERLACED)
    if hasattr(av.VideoFrame, "rotation"):
        set_display_matrix(path, (0, 1, -1, 0))
    expected, expected_fields = pictures(path, scale=(40, 40)), pictures(fields)
    without_module()
    with pytest.warns(UserWarning, match="cannot be loaded .*PyAV decodes it instead.*keywords: siting") as caught:
        assert np.array_equal(pictures(path, scale=(40, 40), start=1, frames=3), expected[1:4])
    assert len(caught) == 1 and "field_order" not in str(caught[0].message)
    with pytest.warns(UserWarning, match="field_order"):
        assert [frame.number for frame in yuvgpu.read_frames(fields, start=3)] == [3, 4]
    with pytest.warns(UserWarning, match="PyAV") as caught:
        assert np.array_equal(pictures(fields, start=2, field_order="bottom"), expected_fields[2:])
    assert "field_order" not in str(caught[0].message)
    assert len(pictures(encoded(tmp_path / "a.y4m", ""))) == FRAMES


def test_pyav_names_bad_input_too(tmp_path, without_module, monkeypatch):
    path = encoded(tmp_path / "a.mp4", "-c:v libx264")
    (tmp_path / "broken.mp4").write_bytes(pathlib.Path(path).read_bytes()[:200])
    without_module()
    with pytest.raises(yuvgpu.Error, match="start=9 is past the end: .* holds 5 frames"):
        pictures(path, start=9)
    with pytest.raises(yuvgpu.Error, match="cannot decode .*broken.mp4"):
        yuvgpu.read(tmp_path / "broken.mp4")
    monkeypatch.setitem(sys.modules, "av", None)
    with pytest.raises(yuvgpu.Error, match="cannot be loaded .*pip install av"):
        yuvgpu.read(path)
