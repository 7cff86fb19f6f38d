"""What the commands do, from Python."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cadroll.catalogue import Progress, no_progress
from cadroll.designfile import Design, from_data, from_file
from cadroll.i18n import Language, speaking
from cadroll.inputs.names import file_name
from cadroll.output.files import chosen_formats, files_of
from cadroll.output.folder import write_files
from cadroll.output.lock import holding
from cadroll.solve import Result, solve
from cadroll.starters import template_text

Source = Design | str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Outputs:
    """What `design` found, and where it wrote it."""

    result: Result
    folder: Path
    files: tuple[Path, ...]

    @property
    def passed(self) -> bool:
        return self.result.passed


def template(name: str, *, language: Language | None = None) -> str:
    """The text of a commented design file to start from."""
    with speaking(language):
        return template_text(name)


def load(source: Source, *, language: Language | None = None) -> Design:
    """Read a design from a TOML or JSON file, or from a dictionary of the same shape. Raises `InputError`."""
    if isinstance(source, Design):
        return source if language in (None, source.language) else from_data(source.data, source.file, language)
    if isinstance(source, Mapping):
        return from_data(source, language=language)
    return from_file(source, language)


def check(source: Source) -> Result:
    """Check the design as it is given."""
    return solve(load(source), optimise=False)


def optimise(source: Source, *, progress: Progress | None = None) -> Result:
    """Check the design and find the lightest that passes. `progress` is told the task and the share of it done."""
    return solve(load(source), optimise=True, progress=progress)


def design(
    source: Source,
    output: str | os.PathLike[str] | None = None,
    *,
    formats: str | Iterable[str] | None = None,
    progress: Progress | None = None,
) -> Outputs:
    """Optimise, and write solids, drawings and the report into `output`, by default `outputs/<name>`."""
    loaded = load(source)
    with speaking(loaded.language):
        chosen = chosen_formats(formats)
        folder = Path("outputs", file_name(loaded.name)) if output is None else Path(output)
        with holding(folder):
            result = solve(loaded, optimise=True, studies=True, progress=progress)
            result, files = files_of(result, chosen, progress or no_progress)
            write_files(folder, files, [loaded.file])
    return Outputs(result, folder, tuple(folder / name for name in sorted(files)))
