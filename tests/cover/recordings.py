"""The dead_code sample, built once with --coverage, and two recordings of it."""
import atexit
import functools
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import GBAOT, SAMPLES, SOURCE, Case

ELF, ROM = SAMPLES / "dead_code.elf", SAMPLES / "dead_code.gba"
SOURCE_FILE = SOURCE / "samples" / "cover" / "dead_code.c"


@functools.cache
def built_game():
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    subprocess.run([GBAOT, "build", ROM, "--coverage", "--quiet", "-o", folder / "game"], check=True)
    return folder / "game"


def marked(mark):
    """The numbers of the sample's lines that have this comment."""
    return {number for number, line in enumerate(SOURCE_FILE.read_text().splitlines(), 1) if f"/* {mark} */" in line}


class Recorded(Case):
    """idle.cov has no key pressed; in door.cov, A is held for five frames."""

    def setUp(self):
        super().setUp()
        self.write("door.keys", "10 A\n15 -\n")
        self.play(built_game(), "--coverage-out", "idle.cov", frames=40)
        self.play(built_game(), "--coverage-out", "door.cov", "--input", "door.keys", frames=40)

    def summary(self, *arguments):
        return json.loads(self.gbaot("cover", "summary", "--json", *arguments).stdout)

    def function(self, name, *arguments):
        return next(function for function in self.summary(*arguments)["functions"] if function["name"] == name)
