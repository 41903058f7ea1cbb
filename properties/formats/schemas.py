"""Holds the JSON Schemas against the shipped files, and against files that are wrong."""

import json
import re
import unittest
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
SCHEMAS = ROOT / "docs" / "schemas"
STORE = {path.as_uri(): json.loads(path.read_text()) for path in SCHEMAS.glob("*.json")}
STRING_OR_COMMENT = re.compile(r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/', re.S)

SPEC = {"subject": {"type": "list"}, "property": "crash-recovery"}
STEP = {"op": "insert", "key": 0}
REPRODUCER = {**SPEC, "script": [{**STEP, "crashes": [{"cut": 1}]}]}
EXPERIMENT = {"subject": {"type": "list"}}


def errors(kind, value):
    uri = (SCHEMAS / f"{kind}.schema.json").as_uri()
    resolver = jsonschema.RefResolver(uri, STORE[uri], store=STORE)
    validator = jsonschema.Draft7Validator(STORE[uri], resolver=resolver)
    return [f"{list(error.path)}: {error.message}" for error in validator.iter_errors(value)]


def kind_of(value):
    faults = any({"crashes", "damage", "failed_calls"} & step.keys() for step in value.get("script", []))
    if {"failure", "format_crashes", "corruptions"} & value.keys() or faults:
        return "reproducer"
    return "spec" if "property" in value or "matrix" in value else "experiment"


def shipped_files():
    for folder in ("properties", "corpus", "docs/examples"):
        for path in sorted((ROOT / folder).rglob("*.json")):
            made = {"build", "cutpoint-out"} & set(path.relative_to(ROOT).parts)
            if not made and not path.name.startswith("CMake"):
                yield path


class Schemas(unittest.TestCase):
    def test_each_is_a_valid_schema(self):
        for schema in STORE.values():
            jsonschema.Draft7Validator.check_schema(schema)

    def test_every_shipped_file_fits(self):
        kinds = set()
        for path in shipped_files():
            with self.subTest(str(path.relative_to(ROOT))):
                value = json.loads(STRING_OR_COMMENT.sub(lambda found: found[1] or "", path.read_text()))
                kinds.add(kind_of(value))
                self.assertEqual(errors(kind_of(value), value), [])
        self.assertEqual(kinds, {"spec", "reproducer", "experiment"})

    def test_every_fault_can_be_written(self):
        faults = {"preset": "all", "kills": False, "in_format": True, "restart": True, "garbage": True, "io_errors": 2}
        for change in ({"faults": "power-loss"}, {"faults": faults}, {"search": {"plain": True}}):
            self.assertEqual(errors("spec", {**SPEC, **change}), [])
        step = {**STEP, "crashes": [{"cut": 1, "kill": True}, {"cut": 1, "garbage": 1}],
                "failed_calls": [{"call": 1, "error": "short"}]}
        case = {"in_format": True, "format_crashes": [{"cut": 0}], "restart": True, "script": [step]}
        self.assertEqual(errors("reproducer", {**SPEC, **case}), [])

    def test_corruption_can_be_written(self):
        spec = {**SPEC, "property": "corruption"}
        faults = {"after_crash": True, "flipped_bits": 1, "zeroed_sectors": False, "garbled_sectors": True}
        self.assert_rejected("spec", {**spec, "faults": faults}, [{"faults": {"flipped_bits": 9}}])
        good = [{"kind": "flip", "file": "db", "offset": 3, "bit": 7}, {"kind": "zero", "offset": 0}]
        bad = [{"kind": "flip", "offset": 0}, {"kind": "zero", "offset": 0, "bit": 1}, {"kind": "melt", "offset": 0}]
        self.assert_rejected("reproducer", {**spec, "script": [STEP], "corruptions": good},
                             [{"corruptions": [one]} for one in bad])

    def assert_rejected(self, kind, good, changes):
        self.assertEqual(errors(kind, good), [])
        for change in changes:
            with self.subTest(change):
                bad = {key: value for key, value in {**good, **change}.items() if value is not None}
                self.assertNotEqual(errors(kind, bad), [])

    def test_wrong_specs_are_rejected(self):
        self.assert_rejected("spec", SPEC, [
            {"subject": None}, {"property": None}, {"property": "crash"}, {"format": 2},
            {"serach": {}}, {"search": {"maxops": 1}}, {"search": {"max_ops": "4"}},
            {"faults": {"crashes": 17}}, {"faults": {"tear": 1}}, {"storage": "tape"},
            {"storage": {"type": "main", "size": 0}}, {"matrix": {"keys": []}},
            {"subject": {"type": "list", "pointers": "1,-1"}},
            {"subject": {"type": "hash", "chain": {"type": "list", "corrector": "none"}}},
            {"faults": "power"}, {"faults": {"preset": "none"}}, {"faults": {"io_errors": 9}},
            {"faults": {"kills": 1}}, {"faults": 2}, {"search": {"plain": "yes"}},
            {"setup": [{"key": 1}]}, {"script": REPRODUCER["script"]},
        ])

    def test_wrong_reproducers_are_rejected(self):
        self.assert_rejected("reproducer", REPRODUCER, [
            {"script": None}, {"search": {}}, {"expect": "passes"}, {"failure": {"kind": "hang"}},
            {"failure": {"as_found": {}}}, {"restart": 1}, {"script": [{**STEP, "failed_calls": [{"call": 0}]}]},
            {"script": [{"key": 0}]}, {"script": [{**STEP, "crashes": [{}]}]},
            {"script": [{**STEP, "crashes": [{"cut": -1}]}]},
            {"script": [{**STEP, "crashes": [{"cut": 1, "torn": [{"write": 1}]}]}]},
            {"restart": 1}, {"format_crashes": [{}]},
            {"script": [{**STEP, "failed_calls": [{"call": 0}]}]},
            {"script": [{**STEP, "failed_calls": [{"call": 1, "error": "EINTR"}]}]},
            {"script": [{"damage": [{"offset": 4, "value": 2**32}]}]},
        ])

    def test_wrong_experiments_are_rejected(self):
        self.assert_rejected("experiment", EXPERIMENT, [
            {"subject": None}, {"property": "model"}, {"iterations": 0}, {"checks": ["mend"]},
            {"damage": {"probability": 2}}, {"damage": {"files": [{"kind": "uniform"}]}},
            {"counters": [{"name": "a"}]}, {"counters": [{"name": "a", "when": {"detect": "done"}}]},
        ])


if __name__ == "__main__":
    unittest.main()
