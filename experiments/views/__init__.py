"""The ways to show an experiment. Its `view` key names a module here, which has `render`."""

from typing import NamedTuple

from experiments.output.document import Block


class Output(NamedTuple):
    """What to print, and the files to write."""

    shown: list[Block]
    files: dict[str, bytes]
