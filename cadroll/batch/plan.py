"""What a batch is to run: a base design, and the rows that change it."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from cadroll.arrays import Array
from cadroll.batch.grid import family_sheet, listed_sheet
from cadroll.batch.labels import keys_headed, labelled_key
from cadroll.batch.values import cell_value, column_numbers
from cadroll.catalogue import PARTS
from cadroll.designfile import Design, Header, from_data
from cadroll.i18n import Language, current_language, speaking, tr
from cadroll.inputs.cells import cell_text
from cadroll.inputs.encodings import UNREADABLE, unreadable_message
from cadroll.inputs.errors import InputError, Problem, refusal
from cadroll.inputs.files import parse_design, read_bytes
from cadroll.inputs.limits import LARGEST_DESIGN_FILE, MOST_CELLS, check_extent
from cadroll.inputs.lookalikes import unmixed
from cadroll.inputs.spreadsheet import Column, Spreadsheet, column_letter, place, read_spreadsheet
from cadroll.inputs.units import Dimension
from cadroll.keys import DesignKey, key_of, value_at, with_value

_NAMES = ("name", "имя", "название", "наименование")
# The sign № is read as "No".
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "примечание", "комментарий", "no", "no п/п")
_TOTALS = ("total", "sum", "итого", "всего")
_LONGEST_NAME = 200
_SAMPLED = 20  # rows that must share a fault of the base before the whole batch is refused


@dataclass(frozen=True)
class Plan:
    """Rows are known by their index in `sheet.rows`. `overrides` go from whole tables to the keys inside them."""

    title: str
    base: Mapping[str, Any]
    base_file: str
    language: Language
    sheet: Spreadsheet
    name_column: Column
    overrides: Sequence[tuple[Column, DesignKey]]
    is_family: bool

    @cached_property
    def names(self) -> list[str]:
        return [cell_text(row.cells[self.name_column.position]) for row in self.sheet.rows]

    @cached_property
    def numbers(self) -> dict[str, Array]:
        """The columns of numbers by key, as `column_numbers` gives them."""
        rows, points = self.sheet.rows, self.sheet.doubtful_points
        return {
            key.text: column_numbers([row.cells[column.position] for row in rows], key.dimension, column.unit, points)
            for column, key in self.overrides
            if key.kind == "number" and key.dimension and not self._in_other_units(column, key.dimension)
        }

    def _in_other_units(self, column: Column, dimension: Dimension) -> bool:
        """Such as a roll's speed in m/min, which only the whole row can convert."""
        texts = {cell_text(row.cells[column.position]) for row in self.sheet.rows} if dimension.others else ()
        return any(map(dimension.takes_other, {column.unit, *(text.lstrip("0123456789., ") for text in texts)} - {""}))

    def _where(self, index: int, column: Column) -> str:
        if self.is_family:
            return f"family.{column.key}"
        return place(self.sheet.rows[index].number, column.position, column.key)

    @cached_property
    def faults(self) -> dict[int, Problem]:
        """The rows that cannot be run, whatever their values are."""
        faults, first = self.sheet.strays(), dict[str, int]()
        for index, name in enumerate(self.names):
            if first.setdefault(name, index) == index and 0 < len(name) <= _LONGEST_NAME and UNREADABLE not in name:
                continue
            if UNREADABLE in name:
                message = unreadable_message(name)
            elif 0 < len(name) <= _LONGEST_NAME:
                row = self.sheet.rows[first[name]].number
                message = tr("duplicate name: row {row} is also called “{name}”; rename one", name=name, row=row)
            else:
                message = tr("give the row a name of 1 to {count} characters", count=_LONGEST_NAME)
            faults.setdefault(index, Problem(self._where(index, self.name_column), message))
        if len(self.names) > 1 and self.names[-1].casefold().rstrip(":") in _TOTALS:
            last, message = len(self.names) - 1, tr("this row looks like a total; remove it, or rename it")
            faults.setdefault(last, Problem(self._where(last, self.name_column), message))
        return faults

    def data(self, index: int) -> dict[str, Any]:
        """The row's design file, not yet validated. Raises `InputError` for cells that cannot be read."""
        cells, data = self.sheet.rows[index].cells, {**self.base, "name": self.names[index]}
        problems = [self.faults[index]] if index in self.faults else []
        for column, key in self.overrides:
            if cells[column.position] == "":
                continue
            try:
                value = cell_value(cells[column.position], key, column.unit, self.sheet.doubtful_points)
            except ValueError as error:
                problems.append(Problem(self._where(index, column), str(error)))
                continue
            for target in key.places:
                data = with_value(data, target, value)
        if problems:
            raise InputError(problems)
        return data

    def _columns_of(self, path: str) -> Iterator[Column]:
        for column, key in reversed(self.overrides):
            own = [".".join(map(str, target)) + "." for target in key.places]
            if any(f"{path}.".startswith(text) or (path and text.startswith(f"{path}.")) for text in own):
                yield column

    def located(self, index: int, problems: Iterable[Problem]) -> list[Problem]:
        """Problems of a row's design file, each with the cell that it came from or else with its row."""
        row, found = self.sheet.rows[index], []
        for key, message in ((problem.key, problem.message) for problem in problems):
            filled = [column for column in self._columns_of(key) if row.cells[column.position] != ""]
            if len(filled) == 1:
                key = self._where(index, filled[0]._replace(key=key))
            elif not self.is_family:
                key = ": ".join(filter(None, (tr("row {row}", row=row.number), key)))
            found.append(Problem(key, message))
        return list(dict.fromkeys(found))

    def check_base(self) -> None:
        """Refuse a fault of the base that the rows do not mend. What they give, the base need not have."""
        lasting = {item for item in _problems(self.base, self.language) if not any(self._columns_of(item.key))}
        count, tried = len(self.names), False
        for index in range(0, count, -(-count // _SAMPLED)):
            if not lasting:
                return
            try:
                lasting &= set(_problems(self.data(index), self.language))
                tried = True
            except InputError:
                continue
        if lasting and tried:
            raise InputError(sorted(lasting, key=lambda problem: problem.key), self.base_file)


def _problems(data: Mapping[str, Any], language: Language) -> tuple[Problem, ...]:
    try:
        from_data(data, language=language)
    except InputError as error:
        return error.problems
    return ()


def _folded(heading: str) -> str:
    return unmixed(heading).casefold()


def _is_dotted(heading: str) -> bool:
    first, dot, _ = _folded(heading).partition(".")
    return bool(dot) and first.strip() in (*PARTS, "drawing")


def _known(base: Mapping[str, Any], heading: str) -> float:
    """A row of labels over a row of keys is a title, and so are the words of a title block."""
    if _is_dotted(heading) or _folded(heading) in (*_NAMES, "method"):
        return 1.0
    return 0.99 * any(not key.startswith("drawing.") for key in keys_headed(heading, base))


def _is_remark(column: Column) -> bool:
    return _folded(column.key) in _REMARKS or column.key.startswith("#")


def _names_rows(column: Column) -> bool:
    return _folded(column.key) in _NAMES or (not _is_dotted(column.key) and keys_headed(column.key, {}) == ["name"])


def _keyed(column: Column, base: Mapping[str, Any]) -> tuple[Column, DesignKey]:
    """A heading is a dotted key, or else a label. What looked like its unit may be the end of the label."""
    if _is_dotted(column.key) or _folded(column.key) in (*PARTS, *Header.model_fields):
        return column, key_of(column.key, base)
    if column.unit and (key := labelled_key(f"{column.key} {column.unit}", base)):
        return column._replace(unit=""), key_of(key, base)
    if (key := labelled_key(column.key, base)) or "." in column.key:
        return column, key_of(key or column.key, base)
    message = tr(
        "is neither a key, such as roll.barrel.length, nor a label in the form; correct it, or put # before it if it "
        "is not to be read"
    )
    raise ValueError(message)


def _overrides(
    sheet: Spreadsheet, base: Mapping[str, Any], is_family: bool
) -> tuple[Column, list[tuple[Column, DesignKey]]]:
    named = next(filter(_names_rows, sheet.columns), None)
    problems = [] if named else [Problem("", tr("has no column “name”; add one, with a name for each row"))]
    overrides: list[tuple[Column, DesignKey]] = []
    for column in sheet.columns:
        if column is named or _is_remark(column):
            continue
        try:
            if _names_rows(column):
                raise ValueError(tr("the rows have their names already; remove it"))
            column, key = _keyed(column, base)
            if twin := next((other for other, seen in overrides if {*seen.places} & {*key.places}), None):
                which = twin.key if is_family else column_letter(twin.position)
                raise ValueError(tr("repeats column {column}; keep one", column=which))
            if column.unit and not key.dimension:
                raise ValueError(tr("takes no unit; remove “{unit}”", unit=column.unit))
            if column.unit and key.dimension and not key.dimension.takes_other(column.unit):
                key.dimension.convert(1, column.unit)
            overrides.append((column, key))
        except ValueError as error:
            where = place(sheet.header_row, column.position, column.key) if sheet.header_row else column.key
            problems.append(Problem(f"family.{column.key}" if is_family else where, str(error)))
    if problems or not named:
        raise InputError(problems, sheet.file)
    return named, sorted(overrides, key=lambda override: len(override[1].places[0]))


def _check_summary(rows: int, base: Mapping[str, Any], file: str) -> None:
    """The summary holds some figures for each segment or member of each row."""
    lists = (value_at(base, place) for place in (("roll", "segments"), ("frame", "members")))
    pieces = sum(len(items) for items in lists if isinstance(items, list | tuple))
    if rows * pieces > MOST_CELLS:
        message = tr(
            "has {rows} rows; with {pieces} segments or members in each the limit is {most}",
            rows=rows,
            pieces=pieces,
            most=MOST_CELLS // pieces,
        )
        raise refusal("", message, file)


def _design_data(source: Design | Mapping[str, Any] | str | os.PathLike[str]) -> tuple[Mapping[str, Any], str]:
    if isinstance(source, Design):
        return {**source.data, "language": source.language}, source.file
    if isinstance(source, Mapping):
        check_extent(source)
        return source, ""
    return parse_design(read_bytes(Path(source), LARGEST_DESIGN_FILE), os.fspath(source)), os.fspath(source)


def plan_of(table: Any, base: Any, worksheet: str | None, language: Language | None) -> Plan:
    """See `run_batch` for the arguments. Raises `InputError` if no row could be run."""
    is_file = isinstance(table, str | os.PathLike)
    with speaking(language):
        is_design = Path(table).suffix.lower() in (".toml", ".json") if is_file else isinstance(table, Design | Mapping)
        if is_design == (base is not None):
            message = tr("give either a table and its design file with --base, or one design file that has [family]")
            raise refusal("", message, os.fspath(table) if is_file else "")
        data, base_file = _design_data(table if is_design else base)
    if language is None:
        language = data["language"] if data.get("language") in ("en", "ru") else current_language()
    with speaking(language):
        if is_design:
            sheet = family_sheet(data.get("family"), base_file)
        else:
            sheet = read_spreadsheet(table, partial(_known, data), worksheet) if is_file else listed_sheet(table)
        title = Path(table).stem if is_file and not is_design else str(data.get("name") or Path(base_file).stem)
        data = {key: value for key, value in data.items() if key != "family"}
        _check_summary(len(sheet.rows), data, sheet.file)
        name_column, overrides = _overrides(sheet, data, is_design)
        sheet = sheet.reading(column for column, _ in overrides)
        plan = Plan(title or "family", data, base_file, language, sheet, name_column, overrides, is_design)
        plan.check_base()
    return plan
