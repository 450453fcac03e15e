"""Says what a clip or a camera shows, with an image classifier in ONNX Runtime.

    pip install onnxruntime huggingface_hub             # which are yuvgpu's extra `onnx`
    python samples/classify.py clip.mp4 OWNER/MODEL     # from the Hugging Face hub
    python samples/classify.py /dev/video0 my-model/    # or from a folder

The model is one that was trained on ImageNet's preprocessing, such as a ResNet. It is laid out as Optimum exports it:
model.onnx or onnx/model.onnx, and a config.json with the labels. One way to get such a folder is

    optimum-cli export onnx --model microsoft/resnet-50 my-model/
"""

import argparse
import itertools
import json
import pathlib
import sys
from collections.abc import Iterator

import numpy as np
import onnxruntime
import yuvgpu
from huggingface_hub import snapshot_download
from numpy.typing import NDArray

MODEL_FILES = ["model.onnx", "onnx/model.onnx"]
DTYPES = {"tensor(float)": "float32", "tensor(float16)": "float16"}


def folder_of(model: str) -> pathlib.Path:
    if pathlib.Path(model).is_dir():
        return pathlib.Path(model)
    if pathlib.Path(model).exists():
        sys.exit(f"{model} is a file; give the folder that holds it")
    try:
        return pathlib.Path(snapshot_download(model, allow_patterns=[*MODEL_FILES, "config.json"]))
    except (OSError, ValueError) as error:
        sys.exit(f"{model} is not a folder, and cannot be fetched from the hub: {error}")


def open_model(folder: pathlib.Path, model: str) -> onnxruntime.InferenceSession:
    found = [folder / name for name in MODEL_FILES if (folder / name).exists()]
    if not found:
        sys.exit(f"{model} has no {' or '.join(MODEL_FILES)}; --help tells how to export one")
    session = onnxruntime.InferenceSession(found[0])
    shape = session.get_inputs()[0].shape
    wanted = [1, 3, 224, 224]
    # An axis that may have any length has a name in place of a number.
    if len(shape) != len(wanted) or any(isinstance(had, int) and had != length for had, length in zip(shape, wanted)):
        sys.exit(f"the model takes {shape}, and this sample gives {wanted}")
    if session.get_inputs()[0].type not in DTYPES:
        sys.exit(f"the model takes {session.get_inputs()[0].type}, and this sample gives floats")
    return session


def labels_in(folder: pathlib.Path) -> dict[str, str]:
    config = folder / "config.json"
    return dict(json.loads(config.read_text()).get("id2label", {})) if config.exists() else {}


def probabilities_of(scores: NDArray[np.float32]) -> NDArray[np.float32]:
    """Most models give logits, and some end in a softmax."""
    if scores.min() >= 0 and abs(scores.sum() - 1) < 0.01:
        return scores
    powers = np.exp(scores - scores.max())
    return np.asarray(powers / powers.sum(), np.float32)


def frames_of(source: str) -> Iterator[yuvgpu.Frame]:
    if source.startswith(("/dev/video", "/dev/v4l/")):
        with yuvgpu.Camera(source) as camera:
            yield from camera.frames(fresh=True)
    else:
        yield from yuvgpu.read_frames(source)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", help="a video file or a camera")
    parser.add_argument("model", help="a model on the Hugging Face hub, or a folder")
    parser.add_argument("--frames", type=int, help="stop after this many")
    arguments = parser.parse_args()

    folder = folder_of(arguments.model)
    session = open_model(folder, arguments.model)
    model_input = session.get_inputs()[0]
    labels = labels_in(folder)
    for number, frame in enumerate(itertools.islice(frames_of(arguments.source), arguments.frames)):
        x, _ = yuvgpu.tensor(frame, preset="imagenet", dtype=DTYPES[model_input.type])
        probabilities = probabilities_of(session.run(None, {model_input.name: x})[0][0])
        best = int(probabilities.argmax())
        print(f"frame {number}: {labels.get(str(best), best)} ({probabilities[best]:.0%})")


if __name__ == "__main__":
    try:
        main()
    except yuvgpu.Error as error:
        sys.exit(str(error))
