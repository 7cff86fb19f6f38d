"""Text from bytes whose encoding nobody stated. What cannot be trusted becomes `UNREADABLE`, and is never guessed."""

import codecs
import re
from contextlib import suppress

from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.inputs.unit_spelling import is_unit

UNREADABLE = "\ufffd"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 200_000  # bytes
_EAST_ASIAN = ("cp932", "gb18030")
# The two bytes of a common character in GBK or Korean, in Shift-JIS, and in Big5.
_COMMON_PAIRS = (
    rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    rb"[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]",
    rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
)
_CYRILLIC = "А-яЁёІіЇїЄєҐґЎў"
# What Russian, Ukrainian and Belarusian words never have.
_NOT_CYRILLIC = re.compile(
    rf"[^{_CYRILLIC}\x00-\x7f\xa0«»“”„‘’…–—№°·•±§µ©®™€]"  # the signs of other languages, and box drawing
    rf"|[{_CYRILLIC}][«„±§µ©€•][{_CYRILLIC}]|[»’”…][А-Я]|№[{_CYRILLIC}]{{3}}|[«»“”„‘’№·•±§µ©®™€]{{3}}"
    r"|(?<![а-я]{2})[а-я][А-Я]|[а-я][А-Я](?![а-я]{2})|[А-Я]{2}[а-я]"  # capitals in the wrong places
    r"|(?i:\b[ьъы]|[аеиоуыэюяьъй][ьъы]|[бвгджзклмнпрстфхцчшщ]й|[ґєїіў].*[ыэъё]|[ыэъё].*[ґєї])"
)
_NOT_WESTERN = re.compile(r"[À-ÿ]{3}|[ƒ‚†‡ˆ‰‹›˜¤¦¨¬¯¸]|[^\W\d][¡-®±-´¶¹-¾×÷][a-zß-ÿ]|[a-z][À-Þ]|[ß-ÿ][A-Z]")
_LONGEST_WORD = 60


def unreadable_message(text: str) -> str:
    return tr(
        "“{found}” is not in a known encoding: a byte is damaged, or the file is in one such as Chinese GBK or "
        "Japanese Shift-JIS. Save it as UTF-8 (“CSV UTF-8” in Excel)",
        found=text.strip()[:80].encode(errors="replace").decode(),
    )


def _is_utf8(sample: bytes) -> bool:
    """But for stray bytes, as when a line was added in another editor. A code page is seldom sound UTF-8 by chance."""
    text = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f]", text)) > 3 * text.count(UNREADABLE):
        return True
    damaged = [UNREADABLE in line for line in re.split("[\r\n]", text) if not line.isascii()]
    return damaged.count(False) >= damaged.count(True)


def _code_page(sample: bytes) -> str:
    """Russian letters come in whole words, while a Western accent stands among Latin letters."""
    among_latin = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    if among_latin > len(re.findall(rb"[\xc0-\xff](?=[\xc0-\xff])", sample)):
        return "cp1252"
    # MS-DOS keeps most of its letters where Windows keeps punctuation.
    dos = len(re.findall(rb"[\x80-\xaf]", sample)) > len(re.findall(rb"[\xc0-\xff]", sample))
    return "cp866" if dos and re.search(rb"[\x80-\xaf]{2}", sample) else "cp1251"


def _is_odd(word: str, code_page: str) -> bool:
    if UNREADABLE in word:
        return True
    if is_unit(word.strip("°·")):
        return False
    if code_page == "cp1252":
        return bool(_NOT_WESTERN.search(word))
    # The second byte of an East Asian character may be a Latin letter.
    mixed = len(re.findall(rf"[{_CYRILLIC}](?=[A-Za-z])|[A-Za-z](?=[{_CYRILLIC}])", word)) > (code_page != "cp866")
    return mixed or bool(_NOT_CYRILLIC.search(word))


def _may_be_east_asian(sample: bytes) -> bool:
    return any(
        re.search(rb"(?:%s){2}" % pair, sample) and re.fullmatch(rb"(?:[\x00-\x7f]|%s)*+" % pair, sample)
        for pair in _COMMON_PAIRS
    )


def _is_garbled(sample: bytes, code_page: str) -> bool:
    """Any bytes decode in a code page, so its words are judged: a third of them odd is some other encoding."""
    runs = re.findall(rf"[A-Za-z\x80-\U0010ffff]{{1,{_LONGEST_WORD}}}", sample.decode(code_page, "replace"))
    words = {word for word in runs if not word.isascii()}
    # Russian has such bytes only in the shortest words, or all in capitals, as a grade of steel is.
    if _may_be_east_asian(sample):
        is_kana = code_page == "cp866" and re.search(rb"(?:[\x81-\x83].){3}", sample)
        return bool(is_kana) or not all(re.fullmatch("[А-Я]+|[А-Я][а-яё]+", word) or is_unit(word) for word in words)
    return 3 * sum(len(word) for word in words if _is_odd(word, code_page)) > sum(map(len, words))


def _without_foreign(content: bytes) -> str:
    """A character of two bytes must go whole, or its second byte might be taken for a backslash or a separator."""
    for encoding in (*_EAST_ASIAN, "latin-1"):
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            break
    return re.sub(r"[^\x00-\x7f]", UNREADABLE, text)


def _decoded(content: bytes) -> str:
    for byte_order_mark, encoding in _MARKS:
        if content.startswith(byte_order_mark):
            return content.decode(encoding, "replace")
    start = content[:2000]
    if start.count(0) > len(start) // 8:
        return content.decode("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = content[max(error.start - _SAMPLE // 2, 0) :][:_SAMPLE]
    if _is_utf8(sample):
        return content.decode("utf-8", "replace")
    code_page = _code_page(sample)
    return _without_foreign(content) if _is_garbled(sample, code_page) else content.decode(code_page, "replace")


def decode(content: bytes, file: str = "") -> str:
    """Text from UTF-8, UTF-16 or a Russian or Western code page, with any line ends."""
    try:
        text = _decoded(content).lstrip("\ufeff").rstrip("\x1a\0")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise refusal("", tr("is not a text file in a known encoding; save it as UTF-8 text"), file)
    # A file that passed through text mode twice has two returns to a line.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Text copied from a manual or a chat may bring its Markdown fence along.
    if (fence := re.match(r"\s*```\w*\n", text)) and text.rstrip().endswith("\n```"):
        return "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    return text
