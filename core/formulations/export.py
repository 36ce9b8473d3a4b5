"""Write a model to a file that any MILP solver can read."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from core.errors import InputError
from core.formulations.file_formats import lp_lines, mps_lines

if TYPE_CHECKING:
    from core.formulations.model import Model

_FORMATS = {".mps": mps_lines, ".lp": lp_lines}


def export_model(model: Model, path: Path | str, *, overwrite: bool = False) -> None:
    """Write MPS or LP, as the suffix says. The file appears whole or not at all."""
    path = Path(path)
    lines = _FORMATS.get(path.suffix.lower())
    if lines is None:
        raise InputError(f"Cannot tell the format of {path}: end its name with .mps or .lp.")
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a regular file. Choose another name.")
        if path.exists() and not overwrite:
            raise FileExistsError
        _write_whole(Path(os.path.realpath(path)), lines(model), overwrite)
    except FileExistsError:
        raise InputError(f"{path} already exists. Choose another name, or overwrite it.") from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error


def _write_whole(path: Path, lines: Iterable[str], overwrite: bool) -> None:
    draft = path.with_name(f".{uuid4().hex}.part")
    try:
        with draft.open("x", encoding="ascii", newline="\n") as file:
            file.writelines(f"{line}\n" for line in lines)
        if not overwrite:
            path.touch(exist_ok=False)  # another writer may have taken the name meanwhile
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
