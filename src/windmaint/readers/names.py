"""When two spellings are one name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from itertools import combinations

import pandas as pd

#: Words that may be added to a component's name and still leave it the same part.
_BESIDE_COMPONENTS = {
    "assembly",
    "assy",
    "asm",
    "unit",
    "module",
    "system",
    "complete",
    "compl",
    "main",
    "wtg",
}
_MOST_NAMES_COMPARED = 300
_ACCENTS = re.compile("[\u0300-\u036f]")
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "ı": "i"})
# A mark between two digits stays, since bearing 1.1 is not bearing 11.
_MARK = r"[\s_.,/#()\u2010-\u2015-]+"
_JOINT = re.compile(rf"(?<=[^\W\d]){_MARK}|(?<=\d){_MARK}(?!\d)")


def tidy_name(text: str) -> str:
    """Without the invisible characters and doubled spaces that make equal names differ."""
    visible = "".join(
        c for c in " ".join(text.split()) if unicodedata.category(c) not in ("Cc", "Cf")
    )
    return unicodedata.normalize("NFC", visible)


def name_key(name: str) -> str:
    """Names match whatever their letter case, and whether spaces or underscores part them."""
    return " ".join(name.casefold().replace("_", " ").split())


def fold(text: str) -> str:
    """In lower case and without accents."""
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", bare).translate(_LETTERS)


def words(text: str) -> list[str]:
    """The folded words of `text`."""
    return re.findall(r"[^\W_]+", fold(text))


def loose_key(name: str) -> str:
    """Equal for names that differ only in case, accents, joining marks, plurals or leading zeros.

    >>> {loose_key(name) for name in ("Gearbox", "gear-box", "GEAR BOXES")}
    {'gearbox'}
    >>> loose_key("WT-01") == loose_key("wt1")
    True
    """
    text = re.sub(r"(?<=[a-z]{3})(?:(?<=x)es|(?<=[cs]h)es|(?<!s)s)\b", "", name_key(fold(name)))
    text = re.sub(r"(?<![\d.])0+(?=\d)", "", text)
    text = re.sub(r"(?<=\d)[\s_-]+(?=\d)", "-", text)
    # German writes ü as ue where it has to.
    return _JOINT.sub("", re.sub(r"(?<=[aou])e(?=[a-z])", "", text))


def one_spelling(names: pd.Series) -> pd.Series:
    """Each name as it was first spelt, whatever its letter case."""
    return names.groupby(names.map(name_key)).transform("first")


def find_names(written: pd.Series, known: Iterable[str]) -> pd.Series:
    """Each `written` name in the spelling of the one `known` name that it fits, or else NaN."""
    names = list(dict.fromkeys(known))
    exact, loose = _unique_by(name_key, names), _unique_by(loose_key, names)
    found = {
        name: exact.get(name_key(name)) or loose.get(loose_key(name))
        for name in written.dropna().unique()
    }
    return written.map(found).astype(str)


def _unique_by(key: Callable[[str], str], names: list[str]) -> dict[str, str]:
    groups = defaultdict(list)
    for name in names:
        groups[key(name)].append(name)
    return {shared: group[0] for shared, group in groups.items() if len(group) == 1}


def near_pairs(names: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs that may be one name: mistyped, cut short, reordered, or with a word like "assy"."""
    spelt = {name: (loose_key(name), words(name)) for name in sorted(set(names))}
    if len(spelt) > _MOST_NAMES_COMPARED:
        return []
    return [(a, b) for a, b in combinations(spelt, 2) if _near(*spelt[a], *spelt[b])]


def _near(key: str, parts: list[str], other_key: str, other_parts: list[str]) -> bool:
    if key == other_key or (parts and sorted(parts) == sorted(other_parts)):
        return True
    core = set(parts).difference(_BESIDE_COMPONENTS)
    if core and core == set(other_parts).difference(_BESIDE_COMPONENTS):
        return True
    if re.findall(r"\d+", key) != re.findall(r"\d+", other_key):
        return False
    if len(parts) == len(other_parts):
        unequal = [(a, b) for a, b in zip(parts, other_parts, strict=True) if a != b]
        if all(min(len(a), len(b)) <= 2 for a, b in unequal):
            return False  # Blade A and blade B are two parts.
        if all(_abbreviates(*sorted(pair, key=len)) for pair in unequal):
            return True
    matcher = SequenceMatcher(None, key, other_key)
    return matcher.quick_ratio() >= 0.85 and matcher.ratio() >= 0.85


def _abbreviates(short: str, long: str) -> bool:
    """As gen does generator, and brg bearing."""
    letters = iter(long)
    return len(short) <= 4 and short[0] == long[0] and all(letter in letters for letter in short)
