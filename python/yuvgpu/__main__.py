"""The `yuvgpu` command, which is a program that the package carries."""

import os
import pathlib
import sys

from . import _native


def main() -> None:
    program = pathlib.Path(_native.__file__).parent / "bin" / "yuvgpu"
    if not program.exists():
        sys.exit("yuvgpu: the command was left out of this build of the package")
    os.execv(program, ["yuvgpu", *sys.argv[1:]])


if __name__ == "__main__":
    main()
