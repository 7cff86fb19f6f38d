"""How large an input may be. Each limit is far above what people bring, and keeps the memory under 4 GB."""

from collections.abc import Mapping

from cadroll.i18n import tr
from cadroll.inputs.errors import InputError, refusal

LARGEST_DESIGN_FILE = 2_000_000  # bytes
MOST_VALUES = 50_000  # in a design file
MOST_KEYS = 1000  # in one of its tables
DEEPEST = 20  # lists and tables within each other
MOST_DIGITS = 100

LARGEST_TABLE = 50_000_000  # bytes
LARGEST_XLSX, LARGEST_STYLES, LARGEST_ODS = 400_000_000, 30_000_000, 60_000_000  # bytes, unpacked
TITLE_ROWS = 50  # the header is looked for among this many
MOST_ROWS = 500_000
MOST_COLUMNS = 500
MOST_CELLS = 5_000_000


def too_large(largest: int, file: str = "") -> InputError:
    return refusal("", tr("is larger than the limit of {size} MB; split it", size=largest / 1e6), file)


def too_large_unpacked(largest: int) -> InputError:
    message = tr("unpacks to more than the limit of {size} MB; save its table alone, as CSV", size=largest / 1e6)
    return refusal("", message)


def too_deep(key: str = "", file: str = "") -> InputError:
    message = tr("has lists or tables nested deeper than the limit of {count}; check the brackets", count=DEEPEST)
    return refusal(key, message, file)


def too_long(key: str = "", file: str = "") -> InputError:
    return refusal(key, tr("has a number of more than {count} digits; correct it", count=MOST_DIGITS), file)


def too_many_values(file: str = "") -> InputError:
    message = tr("has more than the limit of {count} values; give a batch its rows in a table", count=MOST_VALUES)
    return refusal("", message, file)


def too_many_rows(most: int, file: str = "", key: str = "") -> InputError:
    return refusal(key, tr("has more than the limit of {count} rows; split it", count=most), file)


def check_table_size(rows: int, columns: int, file: str = "", key: str = "") -> None:
    if rows > MOST_ROWS:
        raise too_many_rows(MOST_ROWS, file, key)
    if columns > MOST_COLUMNS:
        raise refusal(key, tr("has more than the limit of {count} columns; remove some", count=MOST_COLUMNS), file)
    check_cell_count(rows * columns, file, key)


def check_cell_count(cells: int, file: str = "", key: str = "") -> None:
    if cells > MOST_CELLS:
        raise refusal(key, tr("has more than the limit of {count} cells; split it", count=MOST_CELLS), file)


def is_too_long(value: object) -> bool:
    return isinstance(value, int) and abs(value) >= 10**MOST_DIGITS


def check_extent(data: object, file: str = "", *, any_digits: bool = False) -> None:
    """Refuse a design's data that is too large or too deep to be copied, shown or validated safely."""
    waiting: list[tuple[tuple[object, ...], object]] = [((), data)]
    count = 0
    while waiting:
        path, value = waiting.pop()
        if not any_digits and is_too_long(value):
            raise too_long(".".join(map(str, path)), file)
        if not isinstance(value, Mapping | list | tuple):
            continue
        if len(path) >= DEEPEST:
            raise too_deep(str(path[0]), file)
        if isinstance(value, Mapping) and len(value) > MOST_KEYS:
            message = tr("has {count} keys; the limit is {most}", count=len(value), most=MOST_KEYS)
            raise refusal(".".join(map(str, path)), message, file)
        if (count := count + len(value)) > MOST_VALUES:
            raise too_many_values(file)
        items = value.items() if isinstance(value, Mapping) else enumerate(value)
        waiting += [((*path, step), item) for step, item in items]
