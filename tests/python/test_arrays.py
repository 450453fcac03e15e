"""What an array's shape and dtype mean, DLPack, and the formats bgr8 and grey8."""

import av
import numpy as np
import pytest
import yuvgpu

pytestmark = pytest.mark.filterwarnings("error")

RANDOM = np.random.default_rng(3)
NV12 = {"format": "NV12", "size": (64, 48)}
CLIP = RANDOM.integers(0, 256, (4, 72, 64), np.uint8)
PLANES = RANDOM.integers(0, 256, (3, 36, 64), np.uint8)
DEEP = [RANDOM.integers(0, 1024, shape, np.uint16) for shape in [(48, 64), (24, 32), (24, 32)]]


def converted(data, **options):
    return yuvgpu.convert(data, backend="cpu", **options)


class Foreign:
    """Another library's array, which offers nothing but DLPack. `is_old` makes it speak the protocol before version 1."""

    def __init__(self, array, device=(1, 0), is_old=False):
        self.array, self.device, self.is_old = array, device, is_old

    def __dlpack__(self, **how):
        if self.is_old and how.keys() - {"stream"}:
            raise TypeError("unexpected keyword")
        return self.array.__dlpack__(**how)

    def __dlpack_device__(self):
        return self.device


class OnGpu(Foreign):
    """As PyTorch's tensors on CUDA are."""

    def __array__(self, *_, **__):
        raise TypeError("can't convert to numpy")


@pytest.mark.parametrize("call", [yuvgpu.convert, yuvgpu.render])
def test_size_does_not_resize_a_pyav_frame(call):
    frame = av.VideoFrame(640, 360, "yuv420p")
    with pytest.raises(yuvgpu.Error, match="give scale"):
        call(frame, size=(224, 224), backend="simd")
    assert call(frame, size="360p", backend="simd").shape == (360, 640, 4)


@pytest.mark.parametrize("more", [{}, {"frames": 1}, {"format": "YUV420"}])
@pytest.mark.parametrize(("shape", "size"), [((1620, 1920), (1080, 1920)), ((2880, 1080), (1920, 1080)), ((1, 1620, 1920), (1080, 1920))])
def test_a_size_that_the_shape_contradicts_is_refused(shape, size, more):
    with pytest.raises(yuvgpu.Error, match=rf"shape \({shape[-2]}, {shape[-1]}\).*size is \(width, height\)"):
        converted(np.zeros(shape, np.uint8), **{"format": "NV12", "size": size, **more})


def test_a_size_that_leaves_out_more_than_padding_warns():
    with pytest.warns(UserWarning, match="only the top-left corner; to resize it, give scale"):
        converted(np.zeros((1620, 1920), np.uint8), format="NV12", size=(224, 224))
    with pytest.warns(UserWarning, match="only the top-left corner"):
        converted([np.zeros((360, 640), np.uint8)] * 3, format="yuv444p", size=(224, 224))
    assert yuvgpu.convert(np.zeros((1632, 2048), np.uint8), format="NV12", size="1080p", backend="simd").shape == (1080, 1920, 4)


@pytest.mark.parametrize(("stack", "options"), [(CLIP, NV12), (CLIP, {"format": "NV12"}), (CLIP.reshape(4, -1), NV12), (CLIP.reshape(-1, 64), NV12),
                                                (CLIP, {**NV12, "stride": 64})])
def test_a_stack_gives_all_its_frames_or_an_error(stack, options):
    expected = [converted(frame.tobytes(), **NV12) for frame in CLIP]
    assert np.array_equal(converted(stack, frames=4, **options), expected)
    assert np.array_equal(converted(stack, start=2, **options), expected[2])
    for call in (yuvgpu.convert, yuvgpu.render):
        with pytest.raises(yuvgpu.Error, match="a stack of 4 frames; .*frames=4"):
            call(stack, **options)
    with pytest.raises(yuvgpu.Error, match="too short"):
        converted(stack, frames=5, **options)


@pytest.mark.parametrize("size", [None, (64, 36)])
def test_planes_of_one_size_may_be_the_first_axis_or_the_last(size):
    expected = converted(PLANES.tobytes(), format="yuv444p", size=(64, 36))
    from_pyav = av.VideoFrame.from_ndarray(PLANES, format="yuv444p").to_ndarray()
    for data in (from_pyav, np.ascontiguousarray(PLANES.transpose(1, 2, 0)), PLANES.reshape(108, 64), PLANES[None]):
        assert np.array_equal(converted(data, format="yuv444p", size=size), expected)


@pytest.mark.parametrize(("shape", "format"), [((360, 640, 3), "NV12"), ((360, 640, 3), "GREY"), ((360, 640, 3), "YUYV"), ((360, 640, 4), "yuv444p"),
                                               ((3, 8, 3), "yuv444p")])
def test_a_shape_that_fits_no_frame_is_named(shape, format):
    with pytest.raises(yuvgpu.Error, match=f"shape \\({', '.join(map(str, shape))}\\)"):
        converted(np.zeros(shape, np.uint8), format=format)


def test_other_shapes_that_libraries_give_are_read():
    frame = CLIP[0]
    for data, options in [(frame.reshape(1, -1), NV12), (frame.reshape(-1, 1), NV12), (frame[..., None], NV12), (frame[None], NV12), (frame.reshape(72, 32, 2), NV12),
                          (frame.reshape(6, 24, 32), {**NV12, "format": "YUV420"}), (CLIP[:2].reshape(-1, 64)[:96], {"format": "NV12_32L32", "size": (64, 64)})]:
        assert np.array_equal(converted(data, **options), converted(data.tobytes(), **options))
    assert np.array_equal(converted(frame.reshape(36, 64, 2), format="YUYV"), converted(frame.tobytes(), format="YUYV", size=(64, 36)))
    assert np.array_equal(converted(frame.reshape(24, 64, 3), format="YUV24"), converted(frame.tobytes(), format="YUV24", size=(64, 24)))


def test_the_byte_order_of_words_is_the_arrays_own():
    expected = converted(DEEP, format="yuv420p10le")
    big_endian = [plane.astype(">u2") for plane in DEEP]
    assert np.array_equal(converted(big_endian, format="yuv420p10le"), expected)
    assert np.array_equal(converted(big_endian, format="yuv420p10be"), expected)
    assert np.array_equal(converted(np.concatenate(big_endian, axis=None, dtype=">u2"), format="yuv420p10le", size=(64, 48)), expected)
    with pytest.warns(UserWarning, match="little-endian words"):
        assert np.array_equal(converted([plane.view("<u2") for plane in big_endian], format="yuv420p10be"), expected)


def test_bytes_are_not_taken_for_deep_samples_unless_a_size_says_so():
    shallow = [(plane >> 2).astype(np.uint8) for plane in DEEP]
    for data, format in [(shallow, "yuv420p10le"), (shallow, "yuv420p10be"), (CLIP[0], "P010"), (PLANES, "yuv444p10le")]:
        with pytest.raises(yuvgpu.Error, match="dtype uint8, and each sample of .* is a uint16"):
            converted(data, format=format)
    with pytest.raises(yuvgpu.Error, match="48 rows of 64 bytes"):
        converted(shallow, format="yuv420p10le", size=(64, 48))
    assert np.array_equal(converted([plane.view(np.uint8) for plane in DEEP], format="yuv420p10le", size=(64, 48)), converted(DEEP, format="yuv420p10le"))


@pytest.mark.parametrize("is_old", [False, True])
def test_dlpack_arrays_are_read_and_written(is_old):
    expected = converted(CLIP[0], **NV12)
    assert np.array_equal(converted(Foreign(CLIP[0], is_old=is_old), **NV12), expected)
    assert np.array_equal(converted([Foreign(CLIP[0, :48], is_old=is_old), Foreign(CLIP[0, 48:], is_old=is_old)], format="NV12"), expected)
    yuvgpu.assert_matches(Foreign(expected, is_old=is_old), CLIP[0], **NV12)
    for call in (yuvgpu.convert, yuvgpu.render):
        out = np.zeros((48, 128, 4), np.uint8)[:, 10:74]
        assert np.shares_memory(call(CLIP[0], out=Foreign(out, is_old=is_old), backend="cpu", **NV12), out)
        assert np.array_equal(out, expected)
    out = np.zeros((72, 64), np.uint8)
    yuvgpu.to_yuv(Foreign(expected, is_old=is_old), format="NV12", out=Foreign(out, is_old=is_old), backend="cpu")
    assert np.array_equal(out.ravel(), yuvgpu.to_yuv(expected, format="NV12", backend="cpu"))


def test_dlpack_arrays_that_cannot_be_used_say_why():
    out = np.zeros((48, 64, 4), np.uint8)
    for data, options, cause in [
        (Foreign(CLIP[0], (2, 0)), {}, "data is in the memory of a CUDA device"),
        (OnGpu(CLIP[0], (2, 0)), {}, "data is in the memory of a CUDA device"),
        (CLIP[0], {"out": OnGpu(out, (8, 0))}, "out is in the memory of a Metal device"),
        (CLIP[0], {"out": Foreign(out[1:])}, "out has shape"),
        (CLIP[0], {"out": Foreign(np.broadcast_to(out, out.shape))}, "out is read-only"),
        (Foreign(CLIP[0].astype(">u2")), {}, "data cannot be shared through DLPack"),
    ]:
        with pytest.raises(yuvgpu.Error, match=cause):
            converted(data, **NV12, **options)


@pytest.mark.parametrize("call", [yuvgpu.convert, yuvgpu.render])
def test_bgr8_and_grey8(call):
    deep = call(CLIP[0], to="rgba16", backend="cpu", **NV12)[..., :3] / 257
    bgr, grey = (call(CLIP[0], to=to, backend="simd", **NV12) for to in ("bgr8", "grey8"))
    assert (bgr.shape, grey.shape) == ((48, 64, 3), (48, 64))
    assert np.abs(bgr - deep[..., ::-1]).max() < 0.56 and np.abs(grey - deep @ (0.299, 0.587, 0.114)).max() < 0.56
    yuvgpu.assert_matches(bgr, CLIP[0], to="bgr8", **NV12)
    yuvgpu.assert_matches(grey, CLIP[0], to="grey8", **NV12)
    yuvgpu.assert_matches(converted(CLIP, frames=4, to="gray8", **NV12), CLIP, to="grey8", **NV12)
    with pytest.raises(AssertionError):
        yuvgpu.assert_matches(grey // 2, CLIP[0], to="grey8", **NV12)
    assert np.array_equal(yuvgpu.to_yuv(bgr, format="NV12", from_="bgr8"), yuvgpu.to_yuv(bgr[..., ::-1], format="NV12"))
    assert np.array_equal(yuvgpu.to_yuv(grey, format="NV12"), yuvgpu.to_yuv(np.dstack([grey] * 3), format="NV12"))
