"""`gbaot run`: its cache, and the feedback of what a run missed."""
import subprocess
import unittest

from harness import GBAOT, SAMPLES, SOURCE, Case, hashes, tiny_rom

BRIEFLY = ["--headless", "--frames", "2"]


class Run(Case):
    def translates(self, *arguments, **options):
        return "translated" in self.gbaot("run", *arguments, *BRIEFLY, **options).stderr

    def games(self):
        return [path for path in (self.cache / "games").iterdir() if not path.suffix]

    def test_cache_goes_by_contents_and_options(self):
        self.assertTrue(self.translates(self.write("game.gba", tiny_rom())))
        self.assertFalse(self.translates("game.gba", env={"GBAOT_CC": "false"}))
        self.assertFalse(self.translates(self.write("copy.gba", tiny_rom())))
        self.assertTrue(self.translates("game.gba", "--coverage"))
        self.assertTrue(self.translates(self.write("game.gba", tiny_rom(b"CHANGED"))))
        self.assertEqual(len(self.games()), 3)
        self.assertEqual(list(self.temporary.iterdir()), [])

        self.assertTrue(self.translates(self.write("new.gba", tiny_rom(b"NEW")), env={"GBAOT_CACHE_MIB": "0"}))
        self.assertEqual(len(self.games()), 1)
        self.assertFalse(self.translates("new.gba"))

        self.gbaot("run", *BRIEFLY, "new.gba")
        self.assertIn("absent.keys", self.gbaot("run", "new.gba", *BRIEFLY, "--input", "absent.keys", status=1).stderr)

    def test_starts_at_the_same_time_translate_once(self):
        command = [GBAOT, "run", self.write("game.gba", tiny_rom()), *BRIEFLY]
        runs = [subprocess.Popen(command, cwd=self.work, env=self.env, stderr=subprocess.PIPE) for _ in range(4)]
        messages = b"".join(run.communicate()[1] for run in runs)
        self.assertEqual([run.returncode for run in runs], [0] * 4, messages)
        self.assertEqual(messages.count(b"translated"), 1)

    def test_cache_that_cannot_be_made(self):
        self.refused("XDG_CACHE_HOME", "run", self.write("game.gba", tiny_rom()), *BRIEFLY,
                     env={"XDG_CACHE_HOME": str(self.work / "game.gba")})

    def test_what_a_run_missed_is_native_at_the_next_start(self):
        command = [GBAOT, "run", SAMPLES / "secret.gba", "--input", SOURCE / "samples/secret/password.keys"]
        first = self.play(*command, "--coverage-out", "missed.cov")
        built = self.games()[0].stat().st_mtime_ns
        second = self.play(*command)
        self.assertEqual(hashes(first), hashes(second))
        self.assertGreater(first["cycles"]["interpreted"], 10 * second["cycles"]["interpreted"])
        self.assertEqual(self.games()[0].stat().st_mtime_ns, built)

        self.refused_rom("another ROM", self.write("other.gba", tiny_rom()), "--profile", "missed.cov")


if __name__ == "__main__":
    unittest.main()
