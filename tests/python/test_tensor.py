"""tensor(), its presets beside the libraries that they stand for, and the way back to the picture."""

import io
import json

import av
import cv2
import numpy as np
import pytest
import yuvgpu
from clips import FRAMES, command, encoded, set_display_matrix
from PIL import Image

pytestmark = pytest.mark.filterwarnings("error")

NV12 = {"format": "NV12", "size": (64, 48)}
CLIP = np.random.default_rng(5).integers(0, 256, (3, 72, 64), np.uint8)
DATA = CLIP[0]
MEAN, STD = np.array([0.485, 0.456, 0.406]), np.array([0.229, 0.224, 0.225])
# Among these, 1280x725 and 1280x727 scale to a half, 427x640 has bars that differ, and 640x480 and 500x375 crop at a half.
SIZES = [(1920, 1080), (1080, 1920), (640, 480), (500, 375), (427, 640), (333, 517), (1280, 725), (1280, 727), (640, 640), (97, 61), (259, 256)]


def tensor(data=DATA, **options):
    return yuvgpu.tensor(data, **{**NV12, "backend": "simd", **options})


def picture(data=DATA, **options):
    """From 0 to 1, as height x width x 3."""
    return yuvgpu.render(data, **{**NV12, "backend": "simd", "to": "rgba16", **options})[..., :3] / 65535


def noise_of(size):
    """Planes of 4:4:4, and their picture. Nothing in it is clipped, and a shift by part of a pixel shows."""
    random = np.random.default_rng(size)
    planes = [random.integers(least, most, size[::-1], np.uint8) for least, most in [(60, 190), (112, 144), (112, 144)]]
    return planes, picture(planes, format="yuv444p", size=None).astype(np.float32)


@pytest.mark.parametrize("size", SIZES)
def test_yolo_is_ultralytics_letterbox(size):
    planes, rgb = noise_of(size)
    ratio = min(640 / size[0], 640 / size[1])
    width, height = round(size[0] * ratio), round(size[1] * ratio)
    across, down = (640 - width) / 2, (640 - height) / 2
    left, right, top, bottom = round(across - 0.1), round(across + 0.1), round(down - 0.1), round(down + 0.1)

    def letterbox(image, fill):
        resized = cv2.resize(image, (width, height), interpolation=cv2.INTER_LINEAR)
        return cv2.copyMakeBorder(resized, top, bottom, left, right, cv2.BORDER_CONSTANT, value=(fill,) * 3).transpose(2, 0, 1)

    x, where = yuvgpu.tensor(planes, format="yuv444p", preset="yolo", backend="simd")
    assert (x.shape, x.dtype) == ((1, 3, 640, 640), np.float32)
    assert np.abs(x[0] - letterbox(rgb, 114 / 255)).max() < 1 / 2048
    # In bytes, OpenCV rounds before it scales and after.
    assert np.abs(255 * x[0] - letterbox(np.round(255 * rgb).astype(np.uint8), 114)).max() < 1.5
    assert np.allclose(where.to_frame([left, top, left + width, top + height]), (0, 0, *size))


@pytest.mark.parametrize("size", SIZES)
def test_imagenet_is_torchvisions_resize_and_crop(size):
    planes, rgb = noise_of(size)
    width, height = (256 if side == min(size) else int(256 * side / min(size)) for side in size)
    left, top = round((width - 224) / 2), round((height - 224) / 2)

    def cropped(image):
        return np.asarray(Image.fromarray(image).resize((width, height), Image.Resampling.BILINEAR).crop((left, top, left + 224, top + 224)))

    x, where = yuvgpu.tensor(planes, format="yuv444p", preset="imagenet", backend="simd")
    assert x.shape == (1, 3, 224, 224)
    found = x[0].transpose(1, 2, 0) * STD + MEAN
    assert np.abs(found - np.dstack([cropped(rgb[..., channel].copy()) for channel in range(3)])).max() < 1 / 2048
    # In bytes, Pillow rounds before it scales, and after each direction.
    assert np.abs(255 * found - cropped(np.round(255 * rgb).astype(np.uint8))).max() < 1.6
    assert np.allclose(where.to_frame([-left, -top, width - left, height - top]), (0, 0, *size))


@pytest.mark.parametrize("backend", ["vulkan", "gl", "gles", "simd", "cpu"])
def test_a_plain_tensor_is_the_upright_picture(backend):
    with yuvgpu.Converter(backend) as converter:
        x, where = converter.tensor(DATA, rotate=90, matrix="bt709", **NV12)
    assert np.abs(x[0].transpose(1, 2, 0) - picture(rotate=90, matrix="bt709")).max() < 1 / 2048
    assert where.picture_size == (48, 64)


def test_layout_channels_normalisation_and_types():
    rgb = picture()[None]
    assert np.allclose(tensor(layout="nhwc", channels="bgr", mean=(0.1, 0.2, 0.3), std=0.5)[0], (rgb[..., ::-1] - (0.1, 0.2, 0.3)) / 0.5, atol=1e-3)
    assert np.allclose(tensor(channels="grey", mean=0.5)[0], rgb[:, None] @ (0.299, 0.587, 0.114) - 0.5, atol=1e-3)
    for options, dtype, expected in [({"dtype": np.float16}, np.float16, rgb), ({"dtype": np.dtype("uint8")}, np.uint8, 255 * rgb), ({"dtype": "int8"}, np.int8, 255 * rgb - 128),
                                     ({"dtype": "int8", "quant_scale": 0.01, "zero_point": -7}, np.int8, 100 * rgb - 7)]:
        x, _ = tensor(layout="nhwc", **options)
        assert x.dtype == dtype and np.abs(x - expected).max() < (1e-3 if dtype == np.float16 else 0.56)


def test_options_override_a_preset():
    def same(first, second):
        return np.array_equal(tensor(**first)[0], tensor(**second)[0])

    assert same({"preset": "yolo", "scale": (16, 16), "antialias": True, "fill": 7}, {"scale": (16, 16), "fit": "contain", "fill": 7})
    assert not same({"preset": "yolo", "scale": (16, 16)}, {"preset": "yolo", "scale": (16, 16), "antialias": True})
    assert same({"preset": "imagenet", "fit": "stretch"}, {"scale": (224, 224), "mean": MEAN, "std": STD})
    assert same({"preset": "imagenet", "short_side": 232}, {"scale": (224, 224), "short_side": 232, "mean": MEAN, "std": STD})
    assert np.allclose(tensor(preset="imagenet", channels="bgr")[0], tensor(preset="imagenet")[0][:, ::-1], atol=1e-5)


def test_boxes_may_have_fractions_reach_outside_and_have_more_columns():
    boxes = np.array([[8, 4, 24, 20, 0.9], [-8, 40, 8, 56, 0.8], [10.5, 3.25, 50, 30.75, 0.7]], np.float32)
    x, where = tensor(boxes=boxes, scale=(16, 16), layout="nhwc", fill=51)
    outside = np.full((16, 16, 3), 0.2)
    outside[:8, 8:] = picture()[40:, :8]
    assert np.allclose(x, [picture()[4:20, 8:24], outside, picture(region=(10.5, 3.25, 39.5, 27.5), scale=(16, 16), fit="stretch", quality="exact")], atol=1e-3)
    assert np.array_equal(where.regions, boxes[:, :4]) and np.array_equal(where.places, [(0, 0, 16, 16)] * 3)
    for same_boxes in (boxes.tolist(), boxes[None], np.asfortranarray(boxes)):
        assert np.array_equal(tensor(boxes=same_boxes, scale=(16, 16), layout="nhwc", fill=51)[0], x)
    assert np.array_equal(tensor(boxes=(8, 4, 24, 20), scale=(16, 16), layout="nhwc")[0], x[:1])


@pytest.mark.parametrize("none", [[], np.empty((0, 6), np.float32)])
def test_an_empty_batch_gives_an_empty_tensor(none):
    x, where = tensor(boxes=none, scale=(16, 8))
    assert (x.shape, len(where), where.to_frame(none).size) == ((0, 3, 8, 16), 0, 0)


def test_boxes_go_back_to_the_picture():
    _, where = tensor(preset="yolo")
    found = np.array([[0, 80, 640, 560, 0.5, 7], [100, 100, 200, 380, 0.25, 3]], np.float32)
    back = where.to_frame(found[None])
    assert back.dtype == np.float32 and np.allclose(back, [[[0, 0, 64, 48, 0.5, 7], [10, 2, 20, 30, 0.25, 3]]])
    assert found[0, 1] == 80 and where.to_frame([5, 85, 6, 86]).tolist() == pytest.approx([0.5, 0.5, 0.6, 0.6])

    _, where = tensor(boxes=[(10, 20, 30, 30), (0, 0, 4, 8)], scale=(8, 8), fit="contain")
    assert np.allclose(where.to_frame([(0, 2, 8, 6), (2, 0, 6, 8)]), [(10, 20, 30, 30), (0, 0, 4, 8)])
    assert np.allclose(where.to_frame([[(4, 4, 8, 6)] * 3] * 2), [[(20, 25, 30, 30)] * 3, [(2, 4, 6, 6)] * 3])
    assert np.allclose(where[-1].to_frame([(4, 4, 8, 6)] * 3), [(2, 4, 6, 6)] * 3) and len(list(where)) == 2
    with pytest.raises(yuvgpu.Error, match=r"2 items; .* use where\[i\]"):
        where.to_frame([(4, 4, 8, 6)] * 3)


def test_the_first_axis_counts_frames_and_then_boxes():
    options = {"boxes": [(0, 0, 8, 8), (20, 20, 40, 30)], "scale": (4, 4)}
    x, where = tensor(CLIP, **options)
    assert np.array_equal(x, np.concatenate([tensor(frame, **options)[0] for frame in CLIP]))
    assert np.array_equal(where.regions, options["boxes"] * 3)
    assert np.array_equal(tensor(CLIP.tobytes(), start=1, frames=2, **options)[0], x[2:])


def test_fields_are_woven_unless_a_deinterlacer_is_named():
    assert np.allclose(tensor(field="woven", layout="nhwc")[0][0], picture(field="woven", deinterlace="off"), atol=1e-3)
    assert np.allclose(tensor(deinterlace="bob", layout="nhwc")[0][0], picture(field="woven", deinterlace="bob"), atol=1e-3)
    still = np.stack([DATA] * 2)
    whole, _ = tensor(still, deinterlace="adaptive")
    assert not np.array_equal(whole[0], whole[1])
    assert np.array_equal(tensor(still, deinterlace="adaptive", start=1)[0], whole[1:])
    assert np.array_equal(tensor(deinterlace="adaptive")[0], whole[:1])


def test_a_frame_that_says_it_is_progressive_is_not_deinterlaced():
    frame = av.VideoFrame.from_ndarray(DATA, format="yuv420p")
    assert np.array_equal(yuvgpu.tensor(frame, deinterlace="bob")[0], yuvgpu.tensor(frame)[0])
    assert not np.array_equal(yuvgpu.tensor(frame, deinterlace="bob", field="woven")[0], yuvgpu.tensor(frame, field="woven")[0])


@pytest.mark.parametrize(("options", "cause"), [
    ({"mean": 127.5, "std": 127.5}, "divide them by 255"),
    ({"preset": "imagenet", "dtype": "uint8"}, "saturate in uint8; give the model's quant_scale"),
    ({"scale": (8, 8), "boxes": [[0.1, 0.2, 0.5, 0.6]]}, "regions are in pixels"),
    ({"scale": (8, 8), "backend": "auto", "device": "CPU reference"}, "backend='simd'"),
])
def test_a_likely_mistake_gets_a_warning(options, cause):
    with pytest.warns(UserWarning, match=cause):
        tensor(**options)


def test_what_is_not_a_frame_or_cannot_hold_a_tensor_is_named():
    with pytest.raises(yuvgpu.Error, match="read_frames"):
        yuvgpu.tensor("clip.mp4")
    with pytest.raises(yuvgpu.Error, match="one at a time"):
        yuvgpu.tensor(iter([DATA]))
    with pytest.raises(yuvgpu.Error, match="give boxes"):
        tensor(region=(0, 0, 4, 4))
    with pytest.raises(yuvgpu.Error, match="share their memory"):
        tensor(out=np.lib.stride_tricks.as_strided(np.zeros(48 * 64, np.float32), (1, 3, 48, 64), (0, 0, 256, 4)))


def test_out_is_filled():
    expected, _ = tensor()
    batch = np.zeros((2, 3, 48, 64), np.float32)
    for out in (batch[1:], np.zeros((1, 48, 64, 3), np.float32).transpose(0, 3, 1, 2)):
        assert tensor(out=out)[0] is out and np.array_equal(out, expected)
    assert not batch[0].any()


@pytest.mark.parametrize(("options", "cause"), [
    ({"std": 0}, "the std is 0"),
    ({"mean": (0, 1)}, "mean takes one number, or one for each of three"),
    ({"mean": float("nan")}, "mean is nan"),
    ({"fill": 256}, "fill takes a whole number from 0 to 255"),
    ({"dtype": np.float64}, "unknown dtype 'float64'"),
    ({"quant_scale": 0.1}, "need dtype='uint8'"),
    ({"preset": "yollo"}, "yolo, imagenet"),
    ({"fit": "cover", "short_side": 30}, "short_side takes the place of fit"),
    ({"boxes": [(0, 0, 4, 4)]}, "boxes need scale"),
    ({"boxes": [(0, 0, 4, 4), (0, 0, np.inf, 4)], "scale": (4, 4)}, "box 1 .* not finite"),
    ({"boxes": [(30, 30, 10, 10)], "scale": (4, 4)}, "box 0 .* no area; a box is x0, y0, x1 and y1"),
    ({"boxes": [(0, 0, 4)], "scale": (4, 4)}, r"shape \(1, 3\)"),
    ({"boxes": [(0, 0, 4, 4), (0, 0)], "scale": (4, 4)}, "not an array of numbers"),
    ({"boxes": "0,0,4,4", "scale": (4, 4)}, "must hold numbers"),
    ({"boxes": np.ones((2, 2, 4)), "scale": (4, 4)}, "must be N x 4"),
    ({"scale": (16384, 16384)}, "the limit is 1073741824"),
    ({"data": CLIP, "scale": (8192, 8192)}, "3 frames .* the limit is 1073741824"),
    ({"out": np.zeros((1, 3, 48, 63), np.float32)}, r"must be an array of shape \(1, 3, 48, 64\)"),
    ({"to": "bgr8"}, r"it belongs to convert\(\)"),
    ({"data": av.VideoFrame(640, 360, "yuv420p"), "format": None, "size": (224, 224)}, "give scale"),
])
def test_bad_input_names_its_cause(options, cause):
    with pytest.raises(yuvgpu.Error, match=cause):
        tensor(**options)


def test_a_files_frames_give_the_tensor_that_the_command_writes(tmp_path):
    path = encoded(tmp_path / "a.mp4", "-c:v libx264 -vf setsar=2")
    set_display_matrix(path, (0, 1, -1, 0))
    options = {"preset": "yolo", "scale": (48, 48), "use_pixel_aspect": True, "backend": "simd"}
    results = [yuvgpu.tensor(frame, **options) for frame in yuvgpu.read_frames(path)]
    flags = ["tensor", path, "--preset", "yolo", "--scale", "48x48", "--use-pixel-aspect", "--backend", "simd"]
    report = json.loads(command(*flags, "-o", tmp_path / "x.npy", "--json").stdout)
    for written in (np.load(tmp_path / "x.npy"), np.load(io.BytesIO(command(*flags, "-o", "-").stdout))):
        assert written.dtype == np.float32 and np.array_equal(written, np.concatenate([x for x, _ in results]))
    assert results[0][1].places.tolist() == [[16, 0, 32, 48]]
    assert report["mappings"] == [{"first_frame": 0, "frames": FRAMES, "picture": [64, 96], "items": [{"region": [0, 0, 64, 96], "place": [16, 0, 16, 48]}]}]


class FakeCamera:
    """In place of the extension's camera. Every other wait ends with no frame."""

    def __init__(self, path, keywords):
        self.frames = iter([entry for frame in yuvgpu.read_frames(path) for entry in (None, frame)])

    def mode(self):
        return "YUV420 96x64"

    def next(self, milliseconds, copies):
        return next(self.frames)


def test_a_camera_gives_frames_with_its_keywords_applied(tmp_path, monkeypatch):
    path = encoded(tmp_path / "a.y4m", "")
    monkeypatch.setattr(yuvgpu._native, "Camera", FakeCamera)
    with yuvgpu.Camera(path, frames=3, flip="h", backend="simd") as camera:
        first = next(camera)
        frames = list(camera.frames())
        assert list(camera) == []
    expected = list(yuvgpu.read(path, frames=3, flip="h", backend="simd"))
    assert np.array_equal(first, expected[0]) and [frame.number for frame in frames] == [1, 2]
    x, _ = yuvgpu.tensor(frames[1], layout="nhwc", backend="simd")
    assert np.abs(255 * x[0] - expected[2][..., :3]).max() < 0.6
    with pytest.raises(yuvgpu.Error, match="not to the camera: scale"):
        next(yuvgpu.Camera(path, scale=(8, 8), backend="simd").frames())


def test_fresh_frames_pass_over_those_that_waited(tmp_path, monkeypatch):
    path = encoded(tmp_path / "a.y4m", "")
    first, second, third = list(yuvgpu.read_frames(path))[:3]
    monkeypatch.setattr(yuvgpu._native, "Camera", FakeCamera)
    with yuvgpu.Camera(path, backend="simd") as camera:
        camera._camera.frames = iter([first, second, None, third])
        assert np.array_equal(yuvgpu.convert(next(camera.frames(fresh=True)), backend="simd"), yuvgpu.convert(third, backend="simd"))
