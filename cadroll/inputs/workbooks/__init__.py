"""The cells of an XLSX, XLS or ODS workbook, as the person who saved it saw them."""

import io
import zipfile

from cadroll.inputs.workbooks.ods import OdsWorkbook
from cadroll.inputs.workbooks.sheets import Workbook
from cadroll.inputs.workbooks.xls import XlsWorkbook
from cadroll.inputs.workbooks.xlsx import XlsxWorkbook

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def open_workbook(content: bytes) -> Workbook:
    """A damaged file raises whatever its damage makes the library raise, now or when its rows are read."""
    if content.startswith(_COMPOUND_FILE):
        return XlsWorkbook(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return OdsWorkbook(archive, content) if "content.xml" in archive.namelist() else XlsxWorkbook(archive)
