"""Says what a clip or a camera shows, with an image classifier in ONNX Runtime.

    pip install '.[onnx]'
    python samples/classify.py clip.mp4 OWNER/MODEL     # from the Hugging Face hub
    python samples/classify.py /dev/video0 my-model/    # or from a folder

The model is one that was trained on ImageNet's preprocessing, such as a ResNet. It is laid out as Optimum exports it:
model.onnx or onnx/model.onnx, and a config.json with the labels.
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

MODEL_FILES = ["model.onnx", "onnx/model.onnx"]


def folder_of(model: str) -> pathlib.Path:
    if pathlib.Path(model).is_dir():
        return pathlib.Path(model)
    try:
        return pathlib.Path(snapshot_download(model, allow_patterns=[*MODEL_FILES, "config.json"]))
    except (OSError, ValueError) as error:
        sys.exit(f"{model} is not a folder, and cannot be fetched from the hub: {error}")


def open_model(folder: pathlib.Path) -> onnxruntime.InferenceSession:
    found = [folder / name for name in MODEL_FILES if (folder / name).exists()]
    if not found:
        sys.exit(f"{folder} has no {' or '.join(MODEL_FILES)}")
    session = onnxruntime.InferenceSession(found[0])
    shape = session.get_inputs()[0].shape
    wanted = [1, 3, 224, 224]
    # An axis that may have any length has a name in place of a number.
    if len(shape) != len(wanted) or any(isinstance(had, int) and had != length for had, length in zip(shape, wanted)):
        sys.exit(f"the model takes {shape}, and this sample gives {wanted}")
    return session


def labels_in(folder: pathlib.Path) -> dict[str, str]:
    config = folder / "config.json"
    return dict(json.loads(config.read_text()).get("id2label", {})) if config.exists() else {}


def frames_of(source: str) -> Iterator[yuvgpu.Frame]:
    if source.startswith(("/dev/video", "/dev/v4l/")):
        with yuvgpu.Camera(source) as camera:
            yield from camera.frames()
    else:
        yield from yuvgpu.read_frames(source)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", help="a video file or a camera")
    parser.add_argument("model", help="a model on the Hugging Face hub, or a folder")
    parser.add_argument("--frames", type=int, help="stop after this many")
    arguments = parser.parse_args()

    folder = folder_of(arguments.model)
    session = open_model(folder)
    labels = labels_in(folder)
    for number, frame in enumerate(itertools.islice(frames_of(arguments.source), arguments.frames)):
        x, _ = yuvgpu.tensor(frame, preset="imagenet")
        logits = session.run(None, {session.get_inputs()[0].name: x})[0][0]
        best = int(logits.argmax())
        probability = 1 / np.exp(logits - logits[best]).sum()
        print(f"frame {number}: {labels.get(str(best), best)} ({probability:.0%})")


if __name__ == "__main__":
    try:
        main()
    except yuvgpu.Error as error:
        sys.exit(str(error))
