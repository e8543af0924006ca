"""A sample built with --coverage counts just what the interpreter counts. Arguments: SAMPLE FRAMES [INPUT]"""
import sys
import unittest

from harness import SAMPLES, Case, hashes


class Counts(Case):
    def record(self, *options):
        """The hashes, each instruction's count, cycles and calls, and the totals of every function and ROM byte."""
        sample, frames, *keys = sys.argv[1:]
        rom = SAMPLES / f"{sample}.gba"
        stats = self.play("./game", "--coverage-out", "cov", *options, *(["--input", *keys] if keys else []),
                          frames=frames)
        profile = self.gbaot("cover", "export", rom, "cov", "--format", "callgrind", "-o", "-").stdout
        return hashes(stats), profile.splitlines(), self.gbaot("cover", "summary", rom, "cov", "--json").stdout

    def test_translated_code_counts_as_the_interpreter_does(self):
        self.gbaot("build", SAMPLES / f"{sys.argv[1]}.gba", "--coverage", "-o", "game")
        translated, interpreted = self.record(), self.record("--interpret")
        self.assertGreater(len(translated[1]), 30)
        for ours, theirs in zip(translated, interpreted):
            self.assertEqual(ours, theirs)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
