"""type_names.py FILE...: fails if a type in one of the files shares its name with another in src.

Types outside classes and functions count, whatever their namespace. They are found by starting in
the first column, where clang-format puts them.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import Iterator, NamedTuple

DEFINITION = re.compile(
    r"^(?:typedef )?(?:struct|class|union|enum class|enum) (?:\[\[.*?\]\] |alignas\(.*?\) )?"
    r"(\w+)(?: final)?\s*(?::\s[^;{}]*)?\{",
    re.MULTILINE,
)
ALIAS = re.compile(r"^using (\w+) =\s+([^;]*);", re.MULTILINE)


class Declaration(NamedTuple):
    name: str
    meaning: str  # equal for aliases of one type
    path: Path
    line: int


def declarations(path: Path) -> Iterator[Declaration]:
    text = path.read_text()
    for match in DEFINITION.finditer(text):
        yield Declaration(match[1], str(path), path, text.count("\n", 0, match.start()) + 1)
    for match in ALIAS.finditer(text):
        if not match[2].endswith("::" + match[1]):  # which only shortens a type's own name
            yield Declaration(match[1], match[2], path, text.count("\n", 0, match.start()) + 1)


def main(files: set[Path]) -> int:
    by_name: dict[str, list[Declaration]] = defaultdict(list)
    for path in sorted(Path("src").resolve().rglob("*")):
        if path.suffix in (".c", ".cpp", ".h", ".hpp"):
            for declaration in declarations(path):
                by_name[declaration.name].append(declaration)

    status = 0
    for name, uses in by_name.items():
        if len({use.meaning for use in uses}) > 1 and any(use.path in files for use in uses):
            status = 1
            for use in uses:
                print(f"{use.path}:{use.line}: error: more than one type is named {name}")
    return status


if __name__ == "__main__":
    sys.exit(main({Path(argument).resolve() for argument in sys.argv[1:]}))
