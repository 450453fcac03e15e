import concurrent.futures
import itertools
import os
import pathlib
import re
import subprocess
import sys
import threading
import time

import av
import numpy as np
import pytest
import yuvgpu

SIZE = (64, 48)
NV12 = {"format": "NV12", "size": SIZE}
DATA = np.random.default_rng(1).integers(0, 256, 64 * 48 * 3 // 2, np.uint8)
LUMA, CHROMA = DATA[: 64 * 48].reshape(48, 64), DATA[64 * 48 :].reshape(24, 32, 2)


def expected(**options):
    return yuvgpu.convert(DATA, backend="cpu", **{**NV12, **options})


def run_python(code, **environment):
    done = subprocess.run([sys.executable, "-c", code], env={**os.environ, **environment}, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_it_is_the_installed_wheel_with_types():
    folder = pathlib.Path(yuvgpu.__file__).parent
    assert "site-packages" in folder.parts
    assert (folder / "py.typed").exists() and (folder / "_native.pyi").exists()
    assert all(getattr(yuvgpu, name).__doc__ for name in yuvgpu.__all__)


@pytest.mark.parametrize("backend", ["vulkan", "gl", "gles", "simd", "cpu"])
def test_each_backend_gives_the_right_pixels(backend):
    red = bytes([81] * 16 + [90] * 4 + [240] * 4)
    with yuvgpu.Converter(backend) as converter:
        assert converter.device["backend"] == backend
        assert (converter.convert(red, format="YUV420", size=(4, 4)) == (254, 0, 0, 255)).all()
        options = {**NV12, "matrix": "bt709", "crop": (2, 4, 40, 30), "rotate": 90, "scale": (15, 20)}
        yuvgpu.assert_matches(converter.convert(DATA, **options), DATA, tolerance=0.55, **options)
    with pytest.raises(yuvgpu.Error, match="closed"):
        converter.convert(DATA, **NV12)


def test_every_kind_of_input_gives_the_same():
    padded = np.zeros((96, 80), np.uint8)
    padded[:48, :64], padded[64:88, :64] = LUMA, CHROMA.reshape(24, 64)
    planar = np.concatenate([LUMA.ravel(), CHROMA[..., 0].ravel(), CHROMA[..., 1].ravel()])
    for data, options in [
        (DATA.tobytes(), NV12),
        (bytearray(DATA), NV12),
        (memoryview(DATA), {"format": "NV12", "size": "64x48"}),
        (DATA.reshape(72, 64), {"format": "NV12"}),
        (padded, NV12),
        (padded[:, :64], NV12),
        ([padded[:48, :64], CHROMA], {"format": "NV12"}),
        ([LUMA, CHROMA[..., 0], CHROMA[..., 1]], {"format": "YUV420"}),
        ([LUMA[::-1].copy()[::-1], CHROMA], {"format": "NV12"}),
        ((LUMA.tobytes(), CHROMA.tobytes()), NV12),
        (planar.reshape(72, 64), {"format": "YUV420"}),
        (DATA.astype(np.uint16).reshape(72, 64) << 8, {"format": "P010"}),
        (b"head" + bytes(len(DATA)) + DATA.tobytes(), {**NV12, "offset": 4, "start": 1}),
    ]:
        assert (yuvgpu.convert(data, backend="cpu", **options) == expected()).all(), options


def test_a_pyav_frame_is_converted_by_its_own_description():
    frame = av.VideoFrame.from_ndarray(DATA.reshape(72, 64), format="nv12")
    frame.colorspace, frame.color_range = 1, 2
    assert (yuvgpu.convert(frame, backend="cpu") == expected(matrix="bt709", range="full")).all()
    assert (yuvgpu.convert(frame, backend="cpu", matrix="bt601") == expected(range="full")).all()
    with pytest.raises(yuvgpu.Error, match="rgb24"):
        yuvgpu.convert(av.VideoFrame(8, 8, "rgb24"))


def test_a_crop_only_picks_pixels_of_the_whole_picture():
    assert (expected(crop=(8, 4, 16, 20)) == expected()[4:24, 8:24]).all()


def test_keywords_take_the_names_of_ffprobe():
    assert (expected(matrix="BT.709", range="pc", siting="topleft", rotate=-90) == expected(matrix="bt709", range="full", siting="top-left", rotate=270)).all()


def test_out_is_written_in_place():
    canvas = np.zeros((60, 80, 4), np.uint8)
    for out in (canvas[5:53, 8:72], canvas[:48, :64][::-1, ::-1]):
        assert yuvgpu.convert(DATA, backend="cpu", out=out, **NV12) is out
        assert (out == expected()).all()
    assert not canvas[53:].any() and not canvas[:, 72:].any()


def test_deep_results_hdr_and_fields():
    assert expected(to="rgb8").shape == (48, 64, 3)
    light = expected(transfer="pq", to_transfer="linear", to="rgba16f")
    assert light.dtype == np.float16 and light.max() > 40
    fields = yuvgpu.convert(np.tile(DATA, 2), backend="cpu", frames=2, deinterlace="adaptive", field_rate=True, **NV12)
    assert fields.shape == (4, 48, 64, 4)
    assert (fields[0] == expected(deinterlace="bob")).all() and (fields[3] == expected(field="woven")).all()


def test_starting_later_gives_the_frames_of_a_full_run():
    clip = np.concatenate([DATA, DATA, DATA // 2, DATA // 2])
    options = {**NV12, "backend": "cpu", "deinterlace": "adaptive"}
    full = yuvgpu.convert(clip, frames=4, **options)
    assert (yuvgpu.convert(clip, start=1, frames=3, **options) == full[1:]).all()
    assert (yuvgpu.convert(clip, start=3, **options) == full[3]).all()
    moving = np.concatenate([DATA, DATA // 2, DATA])
    full = yuvgpu.convert(moving, frames=3, **NV12, deinterlace="adaptive", backend="cpu")
    with yuvgpu.Converter("cpu") as converter:
        for start in (2, 0, 0, 1):
            assert (converter.convert(moving, start=start, **NV12, deinterlace="adaptive") == full[start]).all()


def test_to_yuv_and_identify():
    assert yuvgpu.to_yuv(np.full((2, 2, 3), (255, 0, 0), np.uint8), format="NV12").tolist() == [81] * 4 + [90, 240]
    rng = np.random.default_rng(2)
    field = np.fft.irfft2(np.fft.rfft2(rng.normal(size=(3, 240, 320))) / (0.004 + np.hypot(*np.meshgrid(np.fft.rfftfreq(320), np.fft.fftfreq(240)))) ** 1.5)
    rgb = np.clip(128 + 40 * (field[0] + 0.3 * field) / field.std(), 0, 255).astype(np.uint8).transpose(1, 2, 0)
    dump = yuvgpu.to_yuv(rgb, format="YUYV")
    guess = yuvgpu.identify(dump)[0]
    assert (guess["format"], guess["size"]) == ("YUYV", (320, 240))
    assert np.abs(yuvgpu.convert(dump, to="rgb8", **guess["options"]).astype(int) - rgb).mean() < 2


def test_a_mismatch_is_diagnosed():
    with pytest.raises(AssertionError, match="the matrix is bt601, not bt709"):
        yuvgpu.assert_matches(expected(), DATA, matrix="bt709", **NV12)


def test_every_frame_of_a_clip_is_checked_and_counted():
    clip = np.stack([np.roll(DATA, shift) for shift in range(4)])
    pictures = yuvgpu.convert(clip, backend="cpu", frames=4, **NV12)
    for rgb, options in [(pictures, {}), (list(pictures), {}), (iter(pictures), {"frames": 9}), (pictures[:2], {"frames": 2}), (pictures, {"frames": 2}),
                         (pictures[1:], {"start": 1}), (pictures[2], {"start": 2}), (pictures[0], {"frames": 1})]:
        yuvgpu.assert_matches(rgb, clip.tobytes(), **NV12, **options)
    yuvgpu.assert_matches(pictures, clip.reshape(4, 72, 64), **NV12)
    yuvgpu.assert_matches(pictures, iter(clip.reshape(4, 72, 64)), format="NV12")
    with pytest.warns(UserWarning, match="only frame 0 was checked"):
        yuvgpu.assert_matches(pictures[0], clip.tobytes(), **NV12)

    for rgb, options, cause in [(pictures[:2], {}, "too few RGB pictures: there are 2, for 4"), (pictures[0], {"frames": 3}, "there are 1, for 3"),
                                ([], {}, "there are 0, for 4"), ([*pictures, *pictures], {"frames": 5}, "too many RGB pictures: there are 8, for 4"),
                                (iter(pictures[:1]), {}, "there are 1, for 4"), (pictures[2:3], {"start": 2}, "there are 1, for 2"),
                                (itertools.cycle(pictures), {}, "there are at least 10005, for 4"),
                                (pictures[[0, 1, 2, 2]], {}, "in frame 3, ")]:
        with pytest.raises(AssertionError, match=cause):
            yuvgpu.assert_matches(rgb, clip.tobytes(), **NV12, **options)

    cut = clip.tobytes()[: 3 * DATA.nbytes + 100]
    yuvgpu.assert_matches(pictures[:3], cut, frames=3, **NV12)
    with pytest.raises(yuvgpu.Error, match="frame 3 of data is cut short: 100 of 4608 bytes"):
        yuvgpu.assert_matches(pictures[:3], cut, **NV12)


@pytest.mark.parametrize(("data", "options", "cause"), [
    (DATA[:-1], NV12, "4607 bytes"),
    (DATA.astype(np.float32), NV12, "float32"),
    (DATA.astype(np.uint16), NV12, "uint16"),
    ("text", NV12, "str"),
    (None, NV12, "NoneType"),
    (DATA, {"size": SIZE}, "format"),
    (DATA, {"format": "NV12"}, "size"),
    (DATA, {**NV12, "format": "NV13"}, "NV13"),
    (DATA, {**NV12, "size": (-1, 2**70)}, "size"),
    (DATA, {**NV12, "matrics": "bt709"}, "did you mean 'matrix'"),
    (DATA, {**NV12, "to_transfer": "hlg"}, "hlg"),
    (DATA, {**NV12, "backend": "metal"}, "metal"),
    (DATA, {**NV12, "out": np.zeros((48, 64, 3), np.uint8)}, "shape"),
    (DATA, {**NV12, "out": np.broadcast_to(np.uint8(0), (48, 64, 4))}, "read-only"),
    ([LUMA], {"format": "YUV420", "size": SIZE}, "holds no"),
    ([LUMA, LUMA, LUMA], {"format": "YUV420"}, "plane 1"),
    ([LUMA, CHROMA[:20]], {"format": "NV12"}, "plane 1"),
    (np.zeros((0, 0), np.uint8), {"format": "NV12"}, "no picture"),
])
def test_bad_input_names_its_cause(data, options, cause):
    with pytest.raises(yuvgpu.Error, match=cause) as raised:
        yuvgpu.convert(data, **options)
    assert isinstance(raised.value, ValueError)


@pytest.mark.parametrize("backend", ["vulkan", "gles"])
def test_threads_may_share_a_converter(backend):
    def convert(shift):
        data = np.roll(DATA, shift)
        yuvgpu.assert_matches(yuvgpu.convert(data, backend=backend, **NV12), data, tolerance=0.51, **NV12)

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        list(pool.map(convert, range(24)))


def test_other_threads_run_during_a_conversion():
    interval = sys.getswitchinterval()
    frame = bytes(1920 * 1080 * 3 // 2)
    converter = yuvgpu.Converter("cpu")
    worker = threading.Thread(target=lambda: converter.convert(frame, format="NV12", size="1080p"))
    # Python now takes the GIL from no thread, so this one goes on only when the worker releases it or ends.
    sys.setswitchinterval(1000)
    try:
        worker.start()
        turns = 0
        while worker.is_alive() and turns < 3:
            time.sleep(0.001)
            turns += 1
    finally:
        sys.setswitchinterval(interval)
    worker.join()
    assert turns == 3


def test_a_forked_child_gets_a_clear_error_or_the_cpu():
    said = run_python("""
import os, sys, yuvgpu
grey = dict(data=bytes(16), format="GREY", size=(4, 4))
yuvgpu.convert(**grey)
if os.fork() == 0:
    print(yuvgpu.convert(backend="cpu", **grey).shape)
    print(yuvgpu.convert(**grey).shape)
    try:
        yuvgpu.convert(backend="vulkan", **grey)
    except yuvgpu.Error as error:
        print(error)
    sys.exit(0)
assert os.wait()[1] == 0
print(yuvgpu.convert(**grey).shape)
""")
    assert said.count("(4, 4, 4)") == 3 and "forked" in said


def test_threads_give_the_same_bytes_and_a_forked_child_can_start_its_own():
    said = run_python("""
import os, sys, numpy, yuvgpu
noise = dict(data=numpy.random.default_rng(0).bytes(1280 * 1080), format="NV12", size=(1280, 720), backend="simd")
one = yuvgpu.convert(**noise)
print((yuvgpu.convert(threads=3, **noise) == one).all(), flush=True)
if os.fork() == 0:
    print((yuvgpu.convert(threads=3, **noise) == one).all())
    sys.exit(0)
assert os.wait()[1] == 0
""")
    assert said == "True\nTrue\n"


def test_without_a_driver_it_uses_the_cpu():
    said = run_python("import yuvgpu; print(yuvgpu.Converter().device['backend'])", VK_ICD_FILENAMES="/dev/null", __EGL_VENDOR_LIBRARY_FILENAMES="/dev/null")
    assert said == "simd\n"
    assert {device["backend"] for device in yuvgpu.devices()} >= {"vulkan", "gl", "gles"}


def test_a_path_that_is_no_camera_is_named():
    with pytest.raises(yuvgpu.Error, match="not a camera"):
        yuvgpu.Camera("/dev/null")


def test_the_examples_in_the_manual_pass(tmp_path):
    page = (pathlib.Path(__file__).parents[2] / "docs/python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) >= 3
    (tmp_path / "test_manual.py").write_text("\n\n".join(examples))
    assert "passed" in run_python(f"import pytest; raise SystemExit(pytest.main(['-q', '-p', 'no:cacheprovider', {str(tmp_path)!r}]))")
