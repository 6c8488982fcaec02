"""Output files are written whole or not at all, and one that the user edited is never silently replaced."""

import hashlib
import re
import unicodedata
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from cosim.errors import InputError

LEDGER_NAME = ".cosim-outputs"
"""Lists the hash of each file written into its folder, which tells our own earlier output from a user's work."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)")
_LETTERS_WITHOUT_DECOMPOSITION = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "ß": "ss", "æ": "ae"})


def _ledger_line(name: str, content: Path) -> str:
    with content.open("rb") as file:
        return f"{hashlib.file_digest(file, 'sha256').hexdigest()}  {name}"


def _is_ours(path: Path) -> bool:
    ledger = path.with_name(LEDGER_NAME)
    lines = ledger.read_text(encoding="utf-8", errors="replace").splitlines() if ledger.is_file() else []
    return _ledger_line(path.name, path) in lines


def check_replaceable(paths: Iterable[Path], *, force: bool = False) -> None:
    """Refuse a path that holds a user's work. Call it before a long computation, so that none is wasted."""
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder; give the name of a file.")
        if not force and path.exists() and path.stat().st_size > 0 and not _is_ours(path):
            raise InputError(
                f"{path} exists and was edited, or was not written by cosim. "
                "Move it, choose another name, or replace it with --force (force=True in Python)."
            )


@contextmanager
def output_path(path: str | Path, *, force: bool = False) -> Iterator[Path]:
    """Yields a temporary path with the same suffix, which becomes `path` only when the block succeeds."""
    path = Path(path)
    check_replaceable([path], force=force)
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        yield temporary
        # Appended before the rename, so that no crash leaves our own file unlisted.
        with path.with_name(LEDGER_NAME).open("a", encoding="utf-8") as ledger:
            ledger.write(_ledger_line(path.name, temporary) + "\n")
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_outputs(contents: Mapping[Path, str | bytes], *, force: bool = False) -> None:
    """Write several files (text as UTF-8), or none if any would replace a user's work."""
    check_replaceable(contents, force=force)
    for path, content in contents.items():
        with output_path(path, force=True) as temporary:
            temporary.write_bytes(content.encode() if isinstance(content, str) else content)


def safe_stem(name: str) -> str:
    """A file name that every system accepts, from a user's text: 'Łódź, PL; test!' gives 'lodz-pl-test'."""
    decomposed = unicodedata.normalize("NFKD", name.lower().translate(_LETTERS_WITHOUT_DECOMPOSITION))
    plain = unicodedata.normalize("NFC", "".join(letter for letter in decomposed if not unicodedata.combining(letter)))
    stem = re.sub(r"[\W_]+", "-", plain)[:60].strip("-") or "site"
    return f"{stem}-site" if _WINDOWS_DEVICES.fullmatch(stem) else stem


def spreadsheet_text(text: str) -> str:
    """Text for a CSV cell, with an apostrophe before anything that a spreadsheet would run as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
