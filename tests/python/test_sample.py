"""samples/classify.py, with a model that names a picture's strongest channel."""

import json
import pathlib
import subprocess
import sys

import numpy as np
import onnx
import yuvgpu

SAMPLE = pathlib.Path(__file__).resolve().parents[2] / "samples/classify.py"


def save_model(folder, side):
    make = onnx.helper
    graph = make.make_graph(
        [make.make_node("GlobalAveragePool", ["pixel_values"], ["means"]), make.make_node("Flatten", ["means"], ["logits"])], "channels",
        [make.make_tensor_value_info("pixel_values", onnx.TensorProto.FLOAT, ["batch", 3, side, side])],
        [make.make_tensor_value_info("logits", onnx.TensorProto.FLOAT, ["batch", 3])])
    onnx.save(make.make_model(graph, opset_imports=[make.make_opsetid("", 13)], ir_version=8), folder / "model.onnx")
    (folder / "config.json").write_text(json.dumps({"id2label": {"0": "red", "1": "green", "2": "blue"}}))


def classify(*arguments):
    return subprocess.run([sys.executable, "-B", SAMPLE, *arguments], capture_output=True, text=True, check=False)


def test_the_sample_labels_each_frame_of_a_clip(tmp_path):
    save_model(tmp_path, 224)
    frames = [yuvgpu.to_yuv(np.full((48, 64, 3), colour, np.uint8), format="YUV420") for colour in ((0, 0, 255), (255, 0, 0), (0, 255, 0))]
    clip = tmp_path / "clip.y4m"
    clip.write_bytes(b"YUV4MPEG2 W64 H48 F25:1 C420jpeg\n" + b"".join(b"FRAME\n" + frame.tobytes() for frame in frames))
    assert classify(clip, tmp_path, "--frames", "2").stdout.splitlines() == ["frame 0: blue (98%)", "frame 1: red (97%)"]


def test_the_sample_says_what_is_wrong_with_a_model(tmp_path):
    assert "has no model.onnx" in classify("clip.y4m", tmp_path).stderr
    save_model(tmp_path, 640)
    assert "give the folder" in classify("clip.y4m", tmp_path / "model.onnx").stderr
    assert "the model takes ['batch', 3, 640, 640]" in classify("clip.y4m", tmp_path).stderr
