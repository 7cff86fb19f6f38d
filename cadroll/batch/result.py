"""What a batch hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

Status = Literal["ok", "failed", "invalid"]


@dataclass(frozen=True)
class BatchRow:
    """One row of the summary. `row["roll.optimised.mass_kg"]` gives any of its cells, or None for an empty one."""

    name: str
    status: Status
    message: str
    folder: Path | None
    _columns: Mapping[str, Any] = field(repr=False, compare=False)
    _index: int = field(repr=False)

    def __getitem__(self, column: str) -> Any:
        value = self._columns[column][self._index]
        if isinstance(value, float):
            return float(value) if value == value else None
        return value

    def to_dict(self) -> dict[str, Any]:
        """The cells that are not empty."""
        return {column: value for column in self._columns if (value := self[column]) not in (None, "")}


@dataclass(frozen=True)
class BatchResult:
    """`files` are on the whole family. `counts` is by status. `reused` rows were finished by an earlier run."""

    folder: Path
    files: tuple[Path, ...]
    counts: Mapping[str, int]
    reused: int
    warnings: tuple[str, ...]
    _columns: Mapping[str, Any] = field(repr=False, compare=False)
    # Rows and family sheets that broke down, and rows whose files could not be written. Such rows are "failed" too.
    _faults: int = field(default=0, repr=False)
    _unwritten: int = field(default=0, repr=False)

    @property
    def passed(self) -> bool:
        return not (self.counts["failed"] or self.counts["invalid"])

    @property
    def columns(self) -> tuple[str, ...]:
        """The headings of summary.csv."""
        return tuple(self._columns)

    def column(self, heading: str) -> list[Any]:
        """One cell for each row; None where it is empty, or where no row has this column."""
        cells = self._columns[heading].tolist() if heading in self._columns else [None] * len(self)
        return [cell if cell == cell else None for cell in cells]

    def __len__(self) -> int:
        return sum(self.counts.values())

    def __getitem__(self, index: int) -> BatchRow:
        name, status, message = (self._columns[key][index] for key in ("name", "status", "message"))
        folder = self._columns["folder"][index] if "folder" in self._columns else None
        return BatchRow(name, status, message or "", self.folder / folder if folder else None, self._columns, index)

    @cached_property
    def rows(self) -> tuple[BatchRow, ...]:
        """In the order of the table."""
        return tuple(self[index] for index in range(len(self)))
