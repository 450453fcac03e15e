"""The keywords' types, the forms that their values take, and the command that comes with the package."""

import enum
import pathlib
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
import yuvgpu
from clips import command

ROOT = pathlib.Path(__file__).parents[2]
DATA = np.random.default_rng(4).integers(0, 256, 64 * 48 * 3 // 2, np.uint8)

RIGHT = """
yuvgpu.convert(data, format="NV12", size=(64, 48), stride=64, crop=[0, 0, 8, 8], rotate=-90, matrix="BT.709", flip=None, backend="cpu")
yuvgpu.convert(data, format=name, size="1080p", brightness=np.float32(0.5), frames=np.int64(2), **yuvgpu.identify(data)[0]["options"])
yuvgpu.render(data, region=(0.5, 0, 4, 4), scale=np.array([8, 8]), mirror=True, out=np.empty(3), threads="all")
yuvgpu.to_yuv(data, format="NV12", from_="bgr8")
yuvgpu.Converter("simd").render(next(yuvgpu.read_frames("a.mp4", start=3)), to="grey8").sum()
[picture.shape for picture in yuvgpu.read("a.mp4", to="bgr8", frames=2, device=0)]
yuvgpu.tensor(data, preset="yolo", mean=0.5, std=(1, 1, 2), dtype=np.float16, boxes=[])[1].to_frame([]).shape
yuvgpu.Camera(fps=29.97, size=(640, 480))
"""
WRONG = """
yuvgpu.convert(data, fromat=12)
yuvgpu.convert(data, format=12)
yuvgpu.convert(data, size=640)
yuvgpu.convert(data, size=(640.5, 480))
yuvgpu.convert(data, fit="cover")
yuvgpu.render(data, brightness="high")
yuvgpu.render(data, dither="no")
yuvgpu.render(data, out=[])
yuvgpu.to_yuv(data, scale=(8, 8))
yuvgpu.identify(data, matrix="bt709")
yuvgpu.assert_matches(data, data, frames=1.5)
yuvgpu.read("a.mp4", strat=1)
yuvgpu.read_frames("a.mp4", to="bgr8")
yuvgpu.Converter().convert(data, backend="cpu")
yuvgpu.tensor(data, fill=0.5)
yuvgpu.Converter().tensor(data, persent="yolo")
yuvgpu.Camera(fps="fast")
"""


def converted(**options):
    return yuvgpu.convert(DATA, **{"format": "NV12", "size": (64, 48), "backend": "cpu", **options})


def test_the_types_are_those_of_the_table():
    generated = subprocess.check_output([sys.executable, "-B", ROOT / "scripts/python-keywords"], text=True)
    assert generated == pathlib.Path(yuvgpu._keywords.__file__).read_text(), "run scripts/python-keywords"


@pytest.mark.parametrize("version", ["3.10", "{}.{}".format(*sys.version_info)])
def test_mypy_finds_each_mistake_and_nothing_else(tmp_path, version):
    lines = ["import numpy as np", "import yuvgpu", "data = bytes(8)", "name = str()", *RIGHT.strip().splitlines(), *WRONG.strip().splitlines()]
    (tmp_path / "calls.py").write_text("\n".join(lines))
    done = subprocess.run([sys.executable, "-m", "mypy", "--strict", "--python-version", version, "calls.py"], cwd=tmp_path, capture_output=True, text=True)
    refused = {lines[int(number) - 1] for number in re.findall(r"(?m)^calls.py:(\d+): error", done.stdout)}
    assert refused == set(WRONG.strip().splitlines()), done.stdout + done.stderr


class Named(enum.Enum):
    BT709 = "bt709"

    def __str__(self):
        return self.value


@pytest.mark.parametrize(("given", "plain"), [
    ({"size": "64X48", "stride": "64,64", "stored_height": "48", "start": "0"}, {}),
    ({"size": ["64", "48"], "stride": [64, np.uint16(64)]}, {}),
    ({"size": np.array([64, 48]), "matrix": None, "range": "unknown", "dither": 0}, {}),
    ({"scale": "qcif", "region": "0.5,-2,30,20"}, {"scale": (176, 144), "region": (0.5, -2, 30, 20)}),
    ({"crop": "2,4,10,12", "brightness": "0.25", "rotate": "90"}, {"crop": (2, 4, 10, 12), "brightness": 0.25, "rotate": 90}),
    ({"rotate": -0.0, "matrix": Named.BT709, "dither": np.True_}, {"matrix": "bt709", "dither": True}),
])
def test_values_take_many_forms(given, plain):
    assert np.array_equal(converted(**given), converted(**plain))


@pytest.mark.parametrize(("options", "message"), [
    ({"stored_height": 0}, "stored_height takes a whole number from 1 to 16384, not '0'"),
    ({"stored_height": True}, "stored_height takes a whole number from 1 to 16384, not 'True'"),
    ({"frames": 1.5}, "frames takes a whole number from 1 to"),
    ({"size": (64.5, 48)}, "size takes a width and a height"),
    ({"size": (64, 48, 3)}, "size takes a width and a height"),
    ({"stride": ()}, "stride takes"),
    ({"crop": (0.5, 0, 4, 4)}, "crop takes X,Y,WIDTH,HEIGHT"),
    ({"peak": float("nan")}, "peak takes a number"),
    ({"opacity": 10**400}, "opacity takes a number"),
    ({"field_rate": True}, "field_rate needs deinterlace='bob' or deinterlace='adaptive'"),
    ({"format": "--stored-height"}, "unknown format '--stored-height'"),
    ({"matrix": "\ud800"}, "unknown matrix '?'"),
    ({"fromat": 12}, "unknown option 'fromat'; did you mean 'format'?"),
])
def test_errors_name_keywords_and_leave_values_as_they_were(options, message):
    with pytest.raises(yuvgpu.Error) as raised:
        converted(**options)
    assert str(raised.value).startswith(message)
    assert type(pickle.loads(pickle.dumps(raised.value))) is yuvgpu.Error


def test_pip_installs_the_command(tmp_path):
    assert command("--version").stdout.decode() == f"yuvgpu {yuvgpu.__version__}\n"
    (tmp_path / "frame").write_bytes(DATA)
    flags = ["convert", tmp_path / "frame", "--format", "NV12", "--size", "64x48", "--backend", "cpu", "-o", "-"]
    assert command(*flags).stdout == converted().tobytes()
    assert b"--stored-height takes a whole number" in command(*flags, "--stored-height", 0, status=2).stderr
