"""Works out how a text file is encoded."""

import codecs
import re
import unicodedata
from collections import Counter
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The letters beyond ASCII of each language that is written in a code page.
_ALPHABETS = (
    ("cp1250", "ąćęłńóśźż"),
    ("cp1251", "абвгґдеєжзиіїйклмнопрстуфхцчшщьюяёъыэ"),
    ("cp1252", "äöüß"),
    ("cp1252", "àâæçéèêëîïôœùûü"),
    ("cp1252", "áéíñóúü"),
    ("cp1252", "áàâãçéêíóôõú"),
    ("cp1252", "åäæéöø"),
    ("cp1250", "áäčďéěíĺľňóôŕřšťúůýž"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1250", "čćđšž"),
    ("cp1252", "àèéìòù"),
    ("iso8859-2", "ąćęłńóśźż"),
    ("cp852", "ąćęłńóśźż"),
    ("cp866", "абвгдеєжзиїйклмнопрстуфхцчшщьюяёъыэ"),
)
_SIGNS = "\u00a0–—‘’‚“”„«»…°§№€©®±·µ×"
_CHUNK = 1 << 22


def is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return True


def marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def settings_text(path: Path) -> str:
    data = path.read_bytes()
    return data.decode(marked_encoding(data[:4096]) or "utf-8").replace("\r\n", "\n")


def first_non_utf8(path: Path) -> bytes | None:
    """The first stretch of the file that is not UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            try:
                decoder.decode(chunk, final=len(chunk) < _CHUNK)
            except UnicodeDecodeError:
                return chunk
    return None


def guess_code_page(data: bytes) -> tuple[str, str]:
    """The code page in which the words are likeliest, and some of those words."""
    words = Counter(re.findall(rb"[A-Za-z\x80-\xff]+", data))
    foreign = [word for word in words if not word.isascii()][:2000]
    encoding, _ = max(_ALPHABETS, key=lambda alphabet: _likelihood(foreign, *alphabet))
    sample = sorted(foreign, key=lambda word: len(word) < 4)[:3]
    return encoding, ", ".join(word.decode(encoding, "replace") for word in sample)


def _likelihood(words: list[bytes], encoding: str, letters: str) -> float:
    score = 0.0
    for raw in words:
        try:
            word = raw.decode(encoding)
        except UnicodeDecodeError:
            return -1e9
        odd = [c for c in word if not c.isascii() and c not in _SIGNS]
        score += sum(c in _SIGNS for c in word) + (word == "m³")
        is_cyrillic = any("CYRILLIC" in unicodedata.name(c, "") for c in odd)
        has_latin = any(c.isascii() for c in word)
        if is_cyrillic == has_latin and (is_cyrillic or len(odd) > 2):
            # Scripts do not mix in a word, and Latin words are not all accents.
            score -= len(odd)
        else:
            score += sum(1 if c.lower() in letters else -1 for c in odd)
        score -= sum(a.islower() and b.isupper() for a, b in zip(word, word[1:], strict=False))
    return score
