"""tidy.py JOBS all|named FILE...: runs clang-tidy, and checks that files compile alone.

Nearly all the time of either goes on the standard headers. So clang-tidy gets the sources of many
folders as one, and a file is compiled alone with a precompiled header. That holds only headers which
the file includes anyway, and so cannot hide a missing one. Of `all` files only the headers are
compiled alone, since the build never needs a source to be.
"""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Callable, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build/lint"
QUIET = "-Wno-unknown-warning-option"
TIDY = ["clang-tidy", "--quiet", f"--extra-arg={QUIET}"]
# Only cutpoint_build_by_folder sets this, so it marks the sources that can be joined.
BY_FOLDER = "-Wno-subobject-linkage"
SLOW_HEADERS = frozenset(
    "algorithm chrono filesystem functional map memory span string vector "
    "fmt/core.h gtest/gtest.h rapidcheck.h".split()
)
USERS_TO_PRECOMPILE = 5
# Each project of `init` has its own store.h, and each file of src/link is a program's start or end.
NEVER_JOINED = (ROOT / "docs", ROOT / "src/link")
LINES_TO_JOIN = 9000
# What a line declares if it starts in the first column, unless that is a member of a class.
DECLARED = re.compile(
    r"^(?:\[\[.*?\]\] )?"
    r"(?:(?:struct|class|enum class|using) (\w+)\b(?!::)|(?!namespace)\w[^(={\n]*?[ *&>](\w+) ?[(={\[;])",
    re.MULTILINE,
)

Flags = tuple[str, ...]
Headers = frozenset[str]


class Finding(NamedTuple):
    failed: bool
    text: str


def run(*command: str | Path) -> Finding:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return Finding(done.returncode != 0, re.sub(r"\d+ warnings? generated\.\n", "", done.stdout))


def read_flags() -> dict[Path, Flags]:
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = tuple(words[1 : words.index("-o")])
    return flags


def tidy_one(source: Path) -> Finding:
    return run(*TIDY, "-p", BUILD, source)


class Batch(NamedTuple):
    """Folders whose sources are checked as one. Those of one folder never clash."""

    folders: list[list[Path]]
    names: set[str]

    def lines(self) -> int:
        return sum(text_of(source).count("\n") for folder in self.folders for source in folder)


@cache
def text_of(path: Path) -> str:
    return path.read_text()


def names_in(sources: list[Path]) -> set[str]:
    found = (match for source in sources for match in DECLARED.finditer(text_of(source)))
    return {match[1] or match[2] for match in found} - {"main"}


def make_batches(folders: list[list[Path]]) -> list[Batch]:
    batches: list[Batch] = []
    for folder in sorted(folders, key=lambda sources: -len(names_in(sources))):
        names = names_in(folder)
        fitting = (b for b in batches if not b.names & names and b.lines() < LINES_TO_JOIN)
        if batch := next(fitting, None):
            batch.folders.append(folder)
            batch.names.update(names)
        else:
            batches.append(Batch([folder], names))
    return batches


def joined_flags(sources: list[Path], flags: dict[Path, Flags]) -> list[str]:
    """What any of the sources needs to be read. Warnings are left to the compiler."""
    needed = {"-std": "-std=c++20", "-w": "-w"}
    for source in sources:
        needed[str(source.parent)] = f"-iquote{source.parent}"
        for before, word in zip(("", *flags[source]), flags[source]):
            if before == "-isystem":
                needed[word] = before + word
            elif word.startswith(("-I", "-D")):
                needed.setdefault(word.partition("=")[0], word)
    return list(needed.values())


def tidy_joined(folders: list[list[Path]], flags: dict[Path, Flags], scratch: Path) -> Finding:
    """The text is joined, not included, since some checks look at the main file only."""
    sources = [source for folder in folders for source in folder]
    texts = [text_of(s).replace("\nint main(", f"\nint main{n}(") for n, s in enumerate(sources)]
    places = [
        f"{source}:{line + 1}"
        for source, text in zip(sources, texts)
        for line in range(text.count("\n"))
    ]
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=scratch) as joined:
        joined.write("".join(texts))
        joined.flush()
        words = joined_flags(sources, flags)
        in_joined = re.compile(re.escape(joined.name) + r":(\d+)")
        config = f"--config-file={ROOT / '.clang-tidy'}"
        failed, text = run(*TIDY, config, joined.name, "--", *words)
    text = in_joined.sub(lambda match: places[int(match[1]) - 1], text)
    clash = re.search(r"^/.*\[clang-diagnostic-error\]", text, re.MULTILINE)
    if clash is None or len(folders) == 1:
        return Finding(failed, text)
    halves = [tidy_joined(half, flags, scratch) for half in (folders[::2], folders[1::2])]
    note = f"note: lint is slower while folders cannot be joined: {clash[0]}\n"
    return Finding(any(half.failed for half in halves), note + "".join(half.text for half in halves))


def find_unused_usings(source: Path) -> Finding:
    """In joined sources, another file's use of the name would hide it from clang-tidy."""
    text = text_of(source)
    names = re.findall(r"^using [\w:]*::(\w+);", text, re.MULTILINE)
    unused = [name for name in names if len(re.findall(rf"\b{name}\b", text)) == 1]
    return Finding(bool(unused), "".join(f"{source}: error: `using` of {n} is unused\n" for n in unused))


@cache
def includes_of(path: Path) -> list[str]:
    return re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.MULTILINE)


def slow_headers_of(path: Path) -> Headers:
    names: set[str] = set()
    waiting = [path]
    while waiting:
        file = waiting.pop()
        for name in set(includes_of(file)) - names:
            names.add(name)
            places = (file.parent / name, ROOT / "src" / name, ROOT / "properties" / name)
            waiting += [place for place in places if place.is_file()][:1]
    return SLOW_HEADERS & names


def precompile(headers: Headers, output: Path) -> None:
    source = output.with_suffix(".hpp")
    source.write_text("".join(f"#include <{name}>\n" for name in sorted(headers)))
    command = ["clang++", "-std=c++20", "-fpch-instantiate-templates", "-xc++-header"]
    subprocess.run([*command, str(source), "-o", str(output)], check=True)


def compile_alone(path: Path, flags: Flags, precompiled: dict[Headers, Path]) -> Finding:
    if path.suffix == ".h":
        return run("clang", "-fsyntax-only", f"-I{ROOT / 'src'}", "-include", path, "-xc", "/dev/null")
    # An optimization level would have to be that of the precompiled header.
    command = ["clang++", "-fsyntax-only", QUIET, *(f for f in flags if not f.startswith("-O"))]
    included = slow_headers_of(path)
    usable = [headers for headers in precompiled if headers <= included]
    if usable:
        largest = max((precompiled[headers] for headers in usable), key=lambda p: p.stat().st_size)
        command += ["-include-pch", str(largest)]
    if path.suffix == ".hpp":
        return run(*command, "-include", path, "-xc++", "/dev/null")
    return run(*command, path)


def flags_for_header(header: Path, flags: dict[Path, Flags]) -> Flags:
    """Those of the nearest C++ source, where the tests stand for all that is outside src."""
    folders = header.parents if header.is_relative_to(ROOT / "src") else [header.parent]
    near = (s for f in folders for s in flags if s.suffix == ".cpp" and s.is_relative_to(f))
    tests = (source for source in flags if source.name.endswith("_test.cpp"))
    return flags[next(near, None) or next(tests)]


def main(jobs: int, is_all: bool, files: list[Path], scratch: Path) -> int:
    flags = read_flags()
    checks: list[Callable[[], Finding]] = []
    folders: dict[Path, list[Path]] = defaultdict(list)
    alone: dict[Path, Flags] = {}
    for file in files:
        if file.suffix in (".h", ".hpp"):
            # clang-tidy sees headers through the sources that include them.
            alone[file] = flags_for_header(file, flags)
        elif file.suffix == ".c" or file not in flags or any(map(file.is_relative_to, NEVER_JOINED)):
            checks.append(partial(tidy_one, file))
        else:
            folders[file.parent if BY_FOLDER in flags[file] else file].append(file)
            checks.append(partial(find_unused_usings, file))
            alone.update({} if is_all else {file: flags[file]})
    batches = [
        batch
        for in_src in (True, False)
        for batch in make_batches(
            [sources for place, sources in folders.items() if place.is_relative_to(ROOT / "src") == in_src]
        )
    ]
    batches.sort(key=Batch.lines, reverse=True)
    checks[:0] = [partial(tidy_joined, batch.folders, flags, scratch) for batch in batches]

    users = Counter(slow_headers_of(file) for file in alone)
    common = [headers for headers, count in users.items() if headers and count >= USERS_TO_PRECOMPILE]
    precompiled = {headers: scratch / f"{number}.pch" for number, headers in enumerate(common)}
    checks += [partial(compile_alone, file, own, precompiled) for file, own in alone.items()]

    status = 0
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(precompile, precompiled.keys(), precompiled.values()))
        for finding in pool.map(lambda check: check(), checks):
            print(finding.text, end="", flush=True)
            status |= finding.failed
    return status


if __name__ == "__main__":
    paths = [Path(argument).resolve() for argument in sys.argv[3:]]
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(int(sys.argv[1]), sys.argv[2] == "all", paths, Path(folder)))
