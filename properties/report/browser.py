"""Opens the program's --html pages in headless Chromium, and uses them as a reader would."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--hide-scrollbars"]
LIST = {"subject": {"type": "list", "pointers": [1, -2]}, "property": "crash-recovery"}
HOSTILE = "</script><img src=x onerror=\"document.title='run'\">]]>&amp;../"


def inserts(*keys):
    return [{"op": "insert", "key": key} for key in keys]


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # Chromium will not start as root with its sandbox.
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.browser.set_window_size(1280, 1000)

    def tearDown(self):
        # A script's error, or an attempt to load anything, would be logged.
        self.assertEqual(self.browser.get_log("browser"), [])
        if folder := os.environ.get("SCREENSHOTS"):
            Path(folder).mkdir(parents=True, exist_ok=True)
            self.browser.set_window_size(self.browser.get_window_size()["width"], self.one("body").size["height"] + 200)
            self.one("body").screenshot(f"{folder}/{self.id().split('.')[-1]}.png")

    def open(self, code, *files, program="cutpoint", flags=()):
        for index, file in enumerate(files):
            (self.folder / f"{index}.json").write_text(json.dumps(file))
        done = subprocess.run([ROOT / "build" / program, "check", ".", "--jobs", "1", "--html", "r.html", "--junit", "r.xml", *flags],
                              cwd=self.folder, capture_output=True, check=False)
        self.assertEqual(done.returncode, code, done.stderr)
        self.browser.get((self.folder / "r.html").as_uri())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def shown(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(e => e.getBoundingClientRect().height > 0)"
            ".map(e => [...e.querySelectorAll('text')].map(t => t.textContent).join('='))", selector)

    def test_list_failure(self):
        self.open(1, {"name": "modified-2-list", **LIST})
        self.assertEqual([title.text for title in self.all("figure h4")], ["Before", "At the crash", "After recovery"])
        self.assertEqual(self.shown("figure:first-child .field.wrong"), [])
        self.assertEqual(len(self.shown("figure:nth-child(2) .field.wrong")), 2)
        self.assertIn("[] or [0]", self.one("dl").text)

    def test_stepping(self):
        self.open(1, LIST)
        self.assertEqual(self.one("tr.now").text, "Crash")
        self.assertCountEqual(self.shown(".stepper .field.wrong"), self.shown("figure:nth-child(2) .field.wrong"))
        self.one(".back").click()
        self.assertIn("node 2 pointer +1", self.one("output").text)
        self.assertEqual(self.shown(".stepper .field.written"), ["pointer +1=3"])
        self.assertEqual(self.shown(".stepper .wrong"), [])
        self.one(".stepper input").send_keys(Keys.HOME)
        self.assertFalse(self.one(".back").is_enabled())
        self.assertCountEqual(self.shown(".stepper .field"), self.shown("figure:first-child .field"))
        self.one(".next").click()
        self.assertEqual(self.one("tr.now").get_attribute("data-frame"), "1")
        self.all("tr[data-frame]")[-1].click()
        self.assertFalse(self.one(".next").is_enabled())

    def test_damaged_tree(self):
        self.open(1, {"subject": {"type": "ct-tree"}, "property": "correction", "faults": {"errors": 2},
                      "script": inserts(3, 1, 5)})
        self.assertEqual(len(self.shown("figure:nth-child(2) .field.wrong")), 2)
        self.assertEqual(len(self.all("tr.landed")), 2)

    def test_lost_and_torn_writes(self):
        crash = {"cut": 9, "lost": [7], "torn": [{"write": 3, "missing": [2]}]}
        self.open(1, {"subject": {"type": "sqlite", "synchronous": "OFF"}, "property": "crash-recovery",
                      "storage": {"type": "disk", "sector_size": 128},
                      "script": [{"op": "put", "key": 0, "crashes": [crash]}]})
        self.assertRegex(self.one("tr.lost").text, r"^7 .* lost vfs.cpp:\d+ \w+$")
        self.assertRegex(self.one("tr.torn").text, r"^3 .* of \d+ landed torn vfs.cpp:\d+ \w+$")
        self.assertEqual(self.all("svg"), [])

    def test_several_causes(self):
        bugs = ["delete-not-synced", "log-cleared-first", "torn-record-rejected"]
        self.open(1, {"subject": {"type": "log-and-snapshot", "bugs": bugs}, "property": "crash-recovery",
                      "faults": {"reorder": True, "tear": True}, "search": {"mode": "random", "cases": 60, "max_ops": 20}},
                  program="cutpoint-planted", flags=["--keep-going"])
        links, sections = self.all("ol.causes a"), self.all("section.cause")
        self.assertGreaterEqual(len(sections), len(bugs))
        self.assertEqual([link.get_attribute("hash") for link in links], ["#" + s.get_attribute("id") for s in sections])
        for number, section in enumerate(sections, 1):
            self.assertRegex(section.text, rf"^Cause {number} of {len(sections)}, in [\d,]+ state")
            self.assertRegex(section.find_element(By.CSS_SELECTOR, "td.site").text, r"^several_bugs_on_disk.cpp:\d+ \w+$")
        self.assertIn("Difference", [section.find_element(By.TAG_NAME, "dt").text for section in sections])
        self.assertIn("shorten_log", self.one("ol.causes").text)
        links[-1].click()
        self.assertGreater(self.browser.execute_script("return scrollY"), 0)
        self.browser.set_window_size(500, 900)
        self.assertLessEqual(self.browser.execute_script("return document.documentElement.scrollWidth - innerWidth"), 0)
        self.browser.set_window_size(1280, 1000)

    def test_each_kind_of_fault(self):
        script = [{"op": "put", "key": 3, "failed_calls": [{"call": 1, "error": "ENOSPC"}]},
                  {"op": "put", "key": 1, "crashes": [{"cut": 2, "kill": True}]},
                  {"op": "delete", "key": 1, "crashes": [{"cut": "return", "lost": [2], "garbage": 1}]}]
        self.open(1, {"subject": {"type": "log-and-snapshot", "bugs": ["delete-not-synced"]},
                      "property": "crash-recovery", "format_crashes": [{"cut": 1}], "script": script},
                  program="cutpoint-planted")
        self.assertEqual([item.text for item in self.all("ol.script .fault")],
                         ["crash in format", "failed call", "kill", "crash", "restart"])
        self.assertIn("(reported the error)", self.one("ol.script").text)
        self.assertRegex(self.one("main").text, r"(?s)A crash in format.*fails with ENOSPC.*A kill in.*with garbage")

    def test_a_run(self):
        self.open(2, {"subject": {"type": "list"}, "property": "crash-recovery"}, {**LIST, "expect": "fails"}, {"subjet": 1})
        self.assertEqual([badge.text for badge in self.all(".badge")], ["ERROR", "HOLDS", "FAILS"])
        self.assertNotIn("every script", self.one("main").text)
        self.one("summary").click()
        self.assertIn("every script of up to 3 operations", self.one("main").text)
        self.assertIn("insert", self.one(".counts").text)

    def test_hostile_text(self):
        self.open(2, {"name": HOSTILE + "\x01\uffff", **LIST}, {**LIST, HOSTILE[:40]: 1})
        spelt = HOSTILE + r"\x01\xef\xbf\xbf"
        self.assertEqual(self.one("h2").text, spelt)
        self.assertEqual((len(self.all("img")), len(self.all("script"))), (0, 1))
        self.assertIn(HOSTILE[:40], self.one("div.error").text)
        cases = ElementTree.parse(self.folder / "r.xml").findall(".//testcase")
        self.assertEqual(cases[1].get("name"), spelt)
        self.assertIn(HOSTILE[:40], cases[0].find("error").text)

    def test_narrow_window(self):
        self.browser.set_window_size(500, 900)
        self.open(1, {**LIST, "script": inserts(0), "name": "x" * 200})
        self.assertEqual(self.browser.execute_script("return document.documentElement.scrollWidth - innerWidth"), 0)


if __name__ == "__main__":
    unittest.main()
