"""The names that a part can take from its sheet, its file and its folders."""

import re

from windmaint.readers.parser import signal_names
from windmaint.readers.scada import filenames
from windmaint.readers.scada.parts import Origin, Part


def turbine_in_path(origin: Origin) -> str:
    for name in (origin.sheet, origin.path.name):
        if turbine := filenames.turbine_in_name(name):
            return turbine
    for folder in origin.path.parts[-2:-5:-1]:
        if signal_names.TURBINE_NAME.fullmatch(filenames.label(folder)):
            return filenames.label(folder)
    return ""


def short_name(origin: Origin) -> str:
    return f"{origin.path.name} {origin.sheet}".strip()


def stem(part: Part) -> str:
    return part.origin.sheet or filenames.stem(part.origin.path.name)


def label(part: Part) -> str:
    return filenames.label(stem(part)) or folder(part) or stem(part)


def first_word(part: Part) -> str:
    return re.split(r"[\W_]", label(part))[0]


def folder(part: Part) -> str:
    """The nearest folder whose name is more than a date."""
    labels = map(filenames.label, reversed(part.origin.path.parent.parts))
    return next((label for label in labels if label and not label.isdigit()), "")


def label_in_folder(part: Part) -> str:
    return f"{folder(part)} {filenames.label(stem(part))}".strip() or stem(part)


def whole_path(part: Part) -> str:
    return str(part.origin)
