"""Users' names as names of variables and columns."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count

_LONGEST = 60
# Unicode does not take these apart into a letter and a mark.
_STROKED = str.maketrans("łŁøØđĐ", "lLoOdD")


def plain_names(names: Sequence[str], noun: str, taken: Iterable[str] = ()) -> list[str]:
    """ASCII letters, digits and underscores, a letter first, and distinct whatever the case.

    A name that is plain already is never displaced by one that had to change.
    """
    used = {name.lower() for name in taken}
    plain = [_plain(name, noun) for name in names]
    for i in sorted(range(len(names)), key=lambda i: plain[i] != names[i]):
        base, numbers = plain[i], count(2)
        while plain[i].lower() in used:
            plain[i] = f"{base}_{next(numbers)}"
        used.add(plain[i].lower())
    return plain


def _plain(name: str, noun: str) -> str:
    parts = unicodedata.normalize("NFKD", name.translate(_STROKED))
    bare = "".join(c for c in parts if not unicodedata.combining(c))
    text = re.sub(r"[^A-Za-z0-9_]+", "_", bare).strip("_")[:_LONGEST]
    return text if text[:1].isalpha() else f"{noun}_{text}".rstrip("_")
