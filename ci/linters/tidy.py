"""tidy.py JOBS FILE...: runs clang-tidy on the sources, and checks that each file compiles alone.

Nearly all the time of either goes on the standard headers. So clang-tidy gets the sources of a
folder as one, and a file is compiled alone with a precompiled header. That holds only headers which
the file includes anyway, and so cannot hide a missing one.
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


def tidy_joined(sources: list[Path], flags: Flags, joined: Path) -> Finding:
    """The text is joined, not included, since some checks look at the main file only."""
    texts = [source.read_text() for source in sources]
    joined.write_text("".join(texts))
    places = [
        f"{source}:{line + 1}"
        for source, text in zip(sources, texts)
        for line in range(text.count("\n"))
    ]
    config = f"--config-file={ROOT / '.clang-tidy'}"
    failed, text = run(*TIDY, config, joined, "--", *flags, f"-iquote{sources[0].parent}")
    in_joined = re.compile(re.escape(str(joined)) + r":(\d+)")
    return Finding(failed, in_joined.sub(lambda match: places[int(match[1]) - 1], text))


def has_using_declaration(source: Path) -> bool:
    """Another file's use of the name would hide that the declaration is unused."""
    return re.search(r"^using [\w:]+;", source.read_text(), re.MULTILINE) is not None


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


def main(jobs: int, files: list[Path], scratch: Path) -> int:
    flags = read_flags()
    checks: list[Callable[[], Finding]] = []
    folders: dict[tuple[Path, Flags], list[Path]] = defaultdict(list)
    alone: dict[Path, Flags] = {}
    for file in files:
        if file.suffix in (".h", ".hpp"):
            # clang-tidy sees headers through the sources that include them.
            alone[file] = flags_for_header(file, flags)
        elif file.suffix == ".cpp" and BY_FOLDER in flags.get(file, ()) and not has_using_declaration(file):
            folders[file.parent, flags[file]].append(file)
        else:
            checks.append(partial(tidy_one, file))
    for number, ((_, shared), sources) in enumerate(folders.items()):
        if len(sources) == 1:
            checks.append(partial(tidy_one, sources[0]))
        else:
            checks.append(partial(tidy_joined, sources, shared, scratch / f"{number}.cpp"))
            alone.update(dict.fromkeys(sources, shared))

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
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(int(sys.argv[1]), [Path(a).resolve() for a in sys.argv[2:]], Path(folder)))
