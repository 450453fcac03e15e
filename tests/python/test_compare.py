"""compare(), pattern(), and how often the diagnosis is right."""

import math
import pathlib
import subprocess
import sys

import cv2
import numpy as np
import pytest
import yuvgpu

SIZE = (160, 96)
NV12 = {"format": "NV12", "size": SIZE}
TOOL = pathlib.Path(sys.executable).parent / "yuvgpu"


def by_opencv(data):
    return cv2.cvtColor(data.reshape(-1, SIZE[0]), cv2.COLOR_YUV2BGR_NV12)


def test_opencv_on_noise_has_three_causes():
    noise = yuvgpu.pattern("NV12", SIZE, "noise")
    result = yuvgpu.compare(by_opencv(noise), noise, **NV12, matrix="bt709", to="bgr8")
    assert not result and not result.ok
    assert result.causes == ["matrix=bt601", "filter=nearest", "luma-clamped"] and "Y is clamped at 16" in result.explanation


def test_the_figures_and_the_heat_map():
    card = yuvgpu.pattern("NV12", SIZE)
    theirs = by_opencv(card)
    allowed = yuvgpu.compare(theirs, card, **NV12, to="bgr8", allow=["filter"], min_psnr=40)
    assert allowed.ok and allowed.variant == "filter=nearest" and allowed.max_error < 1 and allowed.causes == []

    exact = yuvgpu.convert(card, **NV12, to="rgba16", backend="cpu")[..., 2::-1] / 257
    result = yuvgpu.compare(theirs, card, **NV12, to="bgr8")
    errors = np.abs(theirs - exact)
    assert result.max_error == pytest.approx(errors.max(), abs=0.01)
    assert result.psnr == pytest.approx(10 * math.log10(255**2 / np.mean(errors**2)), abs=0.01)
    assert result.frames[0].percent_within == pytest.approx(100 * np.mean(errors <= 1), abs=0.1)
    is_clear = np.abs(errors.max(2) - 1) > 0.01
    assert np.array_equal((result.heat_map[..., 0] == 255)[is_clear], (errors.max(2) > 1)[is_clear])
    yuvgpu.assert_matches(theirs, card, **NV12, to="bgr8", allow="filter,siting")


def test_a_resize_by_opencv_lacks_antialiasing():
    card = yuvgpu.pattern("NV12", SIZE)
    small = cv2.resize(yuvgpu.convert(card, **NV12, to="rgb8", backend="simd"), (67, 41))
    assert yuvgpu.compare(small, card, **NV12, scale=(67, 41)).causes == ["scaler=bilinear-no-antialias"]
    assert yuvgpu.compare(small, card, **NV12, allow=["scaler"], tolerance=2).ok
    assert yuvgpu.compare(small[:1, :1], card, **NV12, allow=["scaler"]).causes == ["size"]
    assert yuvgpu.compare([small, small[:30]], iter([card, card]), **NV12, allow=["scaler"], tolerance=2).causes == ["size"]
    with pytest.warns(UserWarning, match="to='grey8'"):
        assert yuvgpu.compare(yuvgpu.convert(card, **NV12, to="grey8", backend="simd"), card, **NV12).ok
    wrong_size = yuvgpu.compare(small, card, **NV12)
    assert (wrong_size.ok, wrong_size.causes, wrong_size.heat_map, wrong_size.max_error) == (False, ["size"], None, math.inf)


def test_a_clip_and_a_screenshot():
    frames = [yuvgpu.pattern("NV12", SIZE, frame=number) for number in range(4)]
    pictures = [yuvgpu.convert(frame, **NV12, backend="simd") for frame in frames]
    result = yuvgpu.compare([pictures[0], *pictures[2:]], iter(frames), **NV12)
    assert result.causes == ["frame=+1", "frame-count"] and [frame.ok for frame in result.frames] == [True, False, False]
    found = yuvgpu.compare(np.pad(pictures[1], ((30, 50), (17, 90), (0, 0))), frames[1], **NV12, locate=True)
    assert found.ok and found.place == (17, 30, *SIZE)
    assert yuvgpu.compare(np.zeros((200, 300, 3), np.uint8), frames[1], **NV12, locate=True).causes == ["not-found"]


def test_patterns_are_the_tools():
    flags = "--format P010 --size 34x18 --kind card --frames 2 --matrix bt2020 --range full --siting top --stride 128"
    written = subprocess.run([TOOL, "pattern", *flags.split(), "-o", "-"], stdout=subprocess.PIPE, check=True).stdout
    assert written == b"".join(yuvgpu.pattern("P010", (34, 18), frame=n, matrix="bt2020", range="full", siting="top", stride=128).tobytes() for n in (0, 1))
    for mistake, words in [({"kind": "plaid"}, "bars, ramp"), ({"frame": -1}, "from 0")]:
        with pytest.raises(yuvgpu.Error, match=words):
            yuvgpu.pattern("NV12", SIZE, **mistake)
    with pytest.raises(yuvgpu.Error, match="filter, siting, scaler"):
        yuvgpu.compare(np.zeros((96, 160, 3), np.uint8), yuvgpu.pattern("NV12", SIZE), **NV12, allow=["matrix"])


def test_generated_faults_are_named_rightly():
    script = pathlib.Path(__file__).parents[1] / "bench/diagnosis-rate"
    subprocess.run([sys.executable, "-B", script, TOOL, "--cases", "150", "--verbose"], check=True)
