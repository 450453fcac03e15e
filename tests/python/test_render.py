"""render(), and the keywords for scaling and adjustments."""

import numpy as np
import pytest
import yuvgpu

NV12 = {"format": "NV12", "size": (32, 24)}
CLIP = np.random.default_rng(2).integers(0, 256, (2, 32 * 24 * 3 // 2), np.uint8)
DATA = CLIP[1]
ZOOMED = {"region": (-1.5, 2.25, 16, 12), "scale": (24, 18), "scaler": "lanczos", "brightness": -0.1, "contrast": 1.2, "saturation": 0.5, "opacity": 0.5}


def converted(**options):
    return yuvgpu.convert(DATA, backend="cpu", **NV12, **options)


def rendered(**options):
    return yuvgpu.render(DATA, backend="cpu", **NV12, **options)


def test_colour_can_be_weighted_by_alpha():
    white_and_hidden_black = bytes([255, 0, 128, 128, 128, 128, 255, 0])
    options = {"format": "YUVA444P", "size": (2, 1), "range": "full", "scale": (1, 1), "backend": "cpu"}
    assert yuvgpu.convert(white_and_hidden_black, weigh_by_alpha=True, **options).tolist() == [[[255, 255, 255, 128]]]
    assert yuvgpu.render(white_and_hidden_black, blend="over", **options).tolist() == [[[255, 255, 255, 128]]]


def test_convert_takes_regions_scalers_and_adjustments():
    def greys(luma, **options):
        return yuvgpu.convert(np.array([luma], np.uint8), format="GREY", range="full", backend="cpu", **options)[0, :, 0].tolist()

    assert greys([40, 80, 120, 160], region=(-1.75, 0, 4, 1), scale=(4, 1)) == [0, 0, 50, 90]
    assert greys([40, 80], scale=(4, 1), scaler="nearest") == [40, 40, 80, 80]
    assert greys([240, 0, 0, 0], scale=(1, 1), antialias=True) == [50]
    assert greys([240, 0, 0, 0], scale=(1, 1), antialias=False) == [0]
    assert greys([100, 150], contrast=3, brightness=np.float32(0.2)) == [96, 246]
    assert (converted(opacity=0.2)[..., 3] == 51).all()
    assert (np.ptp(converted(saturation=0)[..., :3], axis=2) == 0).all()


def test_assert_matches_takes_them_too():
    picture = converted(**ZOOMED)
    yuvgpu.assert_matches(picture, DATA, **NV12, **ZOOMED)
    with pytest.raises(AssertionError):
        yuvgpu.assert_matches(picture, DATA, **NV12, **{**ZOOMED, "scaler": "bicubic"})


@pytest.mark.parametrize(("asked", "as_options"), [
    ({}, {}),
    ({"rotate": 90, "screen_rotation": 180}, {"rotate": 270}),
    ({"rotate": 90, "mirror": True}, {"rotate": 90, "flip": "h"}),
    ({"matrix": "bt2020"}, {"matrix": "bt2020", "to_primaries": "bt709"}),
    ({"transfer": "pq", "peak": 600}, {"transfer": "pq", "peak": 600, "to_transfer": "srgb"}),
    ({"to_primaries": "bt2020", "to_transfer": "pq", "to": "rgba16"},) * 2,
    ({"field": "woven"}, {"deinterlace": "bob"}),
    ({"field": "woven", "deinterlace": "off"}, {"field": "woven"}),
    ({"dither": True, "to": "rgb8"},) * 2,
    ({"region": (4, 2, 10, 8)}, {"crop": (4, 2, 10, 8)}),
    ({"scale": (20, 20), "fit": "stretch"}, {"scale": (20, 20)}),
    (ZOOMED, ZOOMED),
])
def test_render_works_out_the_options_from_the_description(asked, as_options):
    assert np.array_equal(rendered(**asked), converted(**as_options))


def test_bars_and_the_clip():
    expected = np.full((24, 40, 4), (255, 0, 51, 255), np.uint8)
    expected[:, 4:36] = converted()
    expected[20:] = 0
    assert np.array_equal(rendered(scale=(40, 24), background=(1, 0, 0.2, 1), clip=(0, 0, 40, 20)), expected)


def test_blending_keeps_hidden_colour_out_of_a_scaled_picture():
    white_and_hidden_black = [np.array([row], np.uint8) for row in ([235, 16], [128, 128], [128, 128], [255, 0])]
    options = {"format": "yuva444p", "scale": (1, 1), "fit": "stretch", "backend": "cpu"}
    assert yuvgpu.render(white_and_hidden_black, blend="over", **options)[0, 0, 0] == 255
    assert yuvgpu.render(white_and_hidden_black, **options)[0, 0, 0] in (127, 128)


def test_a_converter_remembers_frames_for_both_fields_and_the_function_does_not():
    with yuvgpu.Converter("cpu") as converter:
        expected = converter.convert(CLIP.tobytes(), **NV12, frames=2, deinterlace="adaptive", field_rate=True)
        converter.forget_history()
        found = [converter.render(frame, **NV12, field="woven", second_field=second) for frame in CLIP for second in (False, True)]
    assert np.array_equal(found, expected)
    yuvgpu.render(CLIP[0], backend="cpu", **NV12, field="woven")
    assert np.array_equal(rendered(field="woven"), converted(deinterlace="bob"))


def test_render_writes_into_any_array():
    out = np.zeros((24, 64, 4), np.uint8)[:, ::2]
    assert rendered(out=out) is out
    assert np.array_equal(out, converted())


@pytest.mark.parametrize("backend", ["vulkan", "gl", "gles"])
def test_each_backend_renders_what_the_reference_does(backend):
    picture = yuvgpu.render(DATA, backend=backend, quality="exact", **NV12, **ZOOMED)
    yuvgpu.assert_matches(picture, DATA, tolerance=0.55, **NV12, **ZOOMED)


@pytest.mark.parametrize(("call", "options", "cause"), [
    (converted, {"region": (0, 0, 4, 4)}, "region needs scale"),
    (converted, {"contrast": float("inf")}, "contrast is inf"),
    (rendered, {"region": (1, 1, 0, 4)}, "no area"),
    (rendered, {"region": (0, 0, 4)}, "region takes X,Y,WIDTH,HEIGHT"),
    (rendered, {"brightness": float("nan"), "scale": (4, 4)}, "not a finite number"),
    (rendered, {"opacity": 2}, "from 0 to 1"),
    (rendered, {"background": "red"}, "background takes red, green, blue and alpha"),
    (rendered, {"background": (128, 128, 128, 255)}, "from 0 to 1, not 128"),
    (rendered, {"filter": "nearest"}, r"only convert\(\) takes it"),
    (converted, {"fit": "cover"}, r"only render\(\) takes it"),
    (rendered, {"fit": "fill"}, "contain, cover"),
    (rendered, {"scaller": "lanczos"}, "did you mean 'scaler'"),
    (rendered, {"out": np.zeros((4, 4, 4), np.uint8)}, "must be an array of shape"),
])
def test_bad_input_names_its_cause(call, options, cause):
    with pytest.raises(yuvgpu.Error, match=cause):
        call(**options)
