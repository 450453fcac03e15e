"""Frames that PyAV decodes from files. tests/python/run runs these with the newest PyAV, and with older ones."""

import gc

import av
import numpy as np
import pytest
import yuvgpu
from clips import FRAMES, PQ, X265, encoded, ffmpeg, set_display_matrix

MASTERED = "master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(40000000,1)"


@pytest.mark.parametrize(("name", "how", "described"), [
    ("h264.mp4", "-c:v libx264 -qp 0", {}),
    ("h264.ts", "-c:v libx264 -vf setparams=colorspace=bt709", {"matrix": "bt709"}),
    ("hevc.mkv", X265, {}),
    ("vp9.webm", "-c:v libvpx-vp9", {}),
    ("av1.mkv", "-c:v libaom-av1 -cpu-used 8", {}),
    ("ffv1.mkv", "-c:v ffv1 -pix_fmt yuv422p", {"format": "yuv422p"}),
])
def test_a_decoded_file_gives_the_pictures_of_its_samples(tmp_path, name, how, described):
    path = encoded(tmp_path / name, how)
    with av.open(path) as file:
        pictures = [yuvgpu.convert(frame, backend="cpu") for frame in file.decode(video=0)]
    samples = ffmpeg(f"-i {path} -f rawvideo -")
    yuvgpu.assert_matches(pictures, samples, tolerance=0.51, **{"format": "yuv420p", "size": (96, 64), "siting": "left", **described})
    with av.open(path) as file:
        yuvgpu.assert_matches(pictures, file.decode(video=0), tolerance=0.51)


@pytest.mark.parametrize(("stated", "peak"), [("max-cll=600,100", 600), (MASTERED, 4000)])
def test_the_peak_of_hdr_comes_from_the_side_data(tmp_path, stated, peak):
    with av.open(encoded(tmp_path / "hdr.mp4", f"{PQ} {X265}:{stated}")) as file:
        frame = next(file.decode(video=0))
    options = {"backend": "cpu", "transfer": "pq", "to_transfer": "srgb"}
    picture = yuvgpu.convert(frame, **options)
    assert (picture == yuvgpu.convert(frame, peak=peak, **options)).all()
    assert (picture != yuvgpu.convert(frame, peak=1000, **options)).any()
    assert (picture == yuvgpu.render(frame, backend="cpu", transfer="pq")).all()


def test_render_takes_the_size_of_its_result_as_scale():
    frame = av.VideoFrame(96, 64, "yuv420p")
    assert yuvgpu.render(frame, backend="cpu", scale=(30, 30)).shape == (30, 30, 4)
    with pytest.raises(yuvgpu.Error, match="give scale"):
        yuvgpu.render(frame, backend="cpu", size=(30, 30))


@pytest.mark.skipif(not hasattr(av.VideoFrame, "color_trc"), reason="this PyAV does not pass on the transfer")
def test_render_shows_hdr_by_itself_and_names_colours_that_it_cannot_show(tmp_path):
    with av.open(encoded(tmp_path / "hdr.mp4", f"{PQ} {X265}")) as file:
        frame = next(file.decode(video=0))
    picture = yuvgpu.render(frame, backend="cpu")
    assert (picture == yuvgpu.convert(frame, backend="cpu", to_transfer="srgb")).all()
    assert (picture != yuvgpu.convert(frame, backend="cpu")).any()
    frame.color_trc = 9
    with pytest.raises(yuvgpu.Error, match="logarithmic.*give primaries and transfer"):
        yuvgpu.render(frame, backend="cpu")
    assert (picture == yuvgpu.render(frame, backend="cpu", transfer="pq")).all()


@pytest.mark.skipif(not hasattr(av.VideoFrame, "rotation"), reason="this PyAV does not pass on the rotation")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("matrix", "flip", "upright"), [
    ((0, 1, -1, 0), None, lambda coded: np.rot90(coded, -1)),
    ((0, -1, 1, 0), None, np.rot90),
    ((-1, 0, 0, -1), None, lambda coded: np.rot90(coded, 2)),
    ((1, 0, 0, 1), None, lambda coded: coded),
    ((-1, 0, 0, 1), "v", np.fliplr),
    ((1, 0, 0, -1), "v", np.flipud),
    ((0, 1, 1, 0), "h", lambda coded: coded.transpose(1, 0, 2)),
    ((0, -1, -1, 0), "h", lambda coded: coded[::-1, ::-1].transpose(1, 0, 2)),
])
def test_a_frame_is_rendered_upright_and_names_the_flip_that_its_rotation_leaves_out(tmp_path, matrix, flip, upright):
    path = encoded(tmp_path / "a.mp4", "-c:v libx264")
    set_display_matrix(path, matrix)
    with av.open(path) as file:
        frame = next(file.decode(video=0))
    if flip:
        with pytest.warns(UserWarning, match=f"give flip='{flip}' too"):
            yuvgpu.convert(frame, backend="cpu", rotate=-frame.rotation)
    assert (yuvgpu.convert(frame, backend="cpu", rotate=-frame.rotation, flip=flip) == upright(yuvgpu.convert(frame, backend="cpu"))).all()
    assert np.array_equal(yuvgpu.render(frame, backend="cpu"), upright(yuvgpu.convert(frame, backend="cpu")))


def test_a_decoding_loop_frees_its_frames_without_the_garbage_collector(tmp_path):
    path = encoded(tmp_path / "a.mp4", "-c:v libx264")

    def frames_alive_after(use):
        gc.collect()
        gc.disable()
        try:
            with av.open(path) as file:
                for frame in file.decode(video=0):
                    use(frame)
            return sum(isinstance(thing, av.VideoFrame) for thing in gc.get_objects())
        finally:
            gc.enable()

    # The loop's variable holds one, and some decoders keep a spare.
    held_anyway = frames_alive_after(lambda frame: None)
    assert held_anyway < FRAMES
    assert frames_alive_after(lambda frame: yuvgpu.convert(frame, backend="cpu")) == held_anyway
