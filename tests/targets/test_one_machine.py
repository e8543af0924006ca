"""Every target runs the same machine, in each kind of output, and they read each other's files."""
import itertools
import json
import re
import subprocess
import unittest

from harness import BUILD, SAMPLES, SOURCE, hashes
from systems import ARM, LINUX, SYSTEMS, WINDOWS, SystemsCase

GAME = SAMPLES / "game.gba"
PROBE = SAMPLES / "player_probe.gba"
KEYS = SOURCE / "samples/game/play.keys"
HOSTED_FRAMES = 90


class OneMachine(SystemsCase):
    def test_the_sample_game_its_states_and_its_saves(self):
        games = {system.name: self.build(system, GAME) for system in SYSTEMS}
        expected = self.play(*games[LINUX.name], "--interpret", "--input", KEYS, frames=1500)
        for name, game in games.items():
            with self.subTest(name):
                played = self.play(*game, "--input", KEYS, "--save", f"{name}.sav", frames=1500)
                self.assertEqual(hashes(played), hashes(expected))
                self.assertGreater(played["cycles"]["native"], 19 * played["cycles"]["interpreted"])
                self.play(*game, "--input", KEYS, "--save-state", f"{name}.state", frames=1400)

        without_save = self.play(*games[LINUX.name], frames=120)["video_hash"]
        with_save = self.play(*games[LINUX.name], "--save", f"{LINUX.name}.sav", frames=120)["video_hash"]
        self.assertNotEqual(with_save, without_save, "the title shows the high score")
        for maker, name in itertools.permutations(games, 2):
            with self.subTest(made_on=maker, loaded_on=name):
                resumed = self.play(*games[name], "--input", KEYS, "--load-state", f"{maker}.state", frames=100)
                self.assertEqual(resumed["state_hash"], expected["state_hash"])
                self.assertEqual(self.play(*games[name], "--save", f"{maker}.sav", frames=120)["video_hash"], with_save)

    def test_code_that_is_hard_to_translate(self):
        for sample in "dispatch", "habit_patched_mixer", "habit_stack_code", "sequences_0x4317":
            seen = [hashes(self.play(*self.build(system, SAMPLES / f"{sample}.gba"), frames=60)) for system in SYSTEMS]
            self.assertEqual(seen, [seen[0]] * len(SYSTEMS), sample)

    def test_random_pictures(self):
        seen = [hashes(self.play(*self.build(system, SAMPLES / "scenery.gba"), frames=600)) for system in SYSTEMS]
        self.assertEqual(seen, [seen[0]] * len(SYSTEMS))

    def test_hooks_and_coverage(self):
        results = []
        for system in SYSTEMS:
            game = self.build(system, SAMPLES / "game.elf", "--hooks", SOURCE / "examples/easy_mode.c", "--coverage")
            printed = self.call(*game, "--headless", "--frames", 600, "--input", KEYS, "--coverage-out", "run.cov")
            summary = json.loads(self.gbaot("cover", "summary", GAME, "run.cov", "--json").stdout)
            results.append((printed.stdout, summary["instructions"]))
        self.assertIn("a coin", results[0][0])
        self.assertEqual(results, [results[0]] * len(SYSTEMS))

    def test_the_library_with_and_without_its_rom(self):
        expected = self.play(*self.build(LINUX, PROBE), frames=HOSTED_FRAMES)["state_hash"]
        for system in SYSTEMS:
            with self.subTest(system.name):
                self.assertEqual(self.call(*self.host(system, "library", PROBE)).stdout.strip(), expected)
        host = self.host(WINDOWS, "library", PROBE, "--no-rom")
        self.assertEqual(self.call(*host, PROBE).stdout.strip(), expected)
        self.assertIn("no machine", self.call(*host, status=1).stdout)
        self.assertRegex(self.call(*host, SAMPLES / "secret.gba", status=1).stdout, "SECRET.*needs.*PLAYER_PROBE")

    def test_the_libretro_core_with_and_without_its_rom(self):
        printed = [self.call(*self.host(system, "libretro", PROBE)).stdout for system in SYSTEMS]
        self.assertRegex(printed[0], r"states of [1-9]\d+ bytes, sum (?!0{8})")
        self.assertEqual(printed, [printed[0]] * len(SYSTEMS))
        host = self.host(ARM, "libretro", PROBE, "--no-rom", "--player-mode")
        self.assertEqual(self.call(*host, PROBE).stdout, re.sub(r"of \d+", "of 0", printed[0]))
        self.assertIn("load your own copy", self.call(*host, status=1).stdout)
        self.assertRegex(self.call(*host, SAMPLES / "secret.gba", status=1).stdout, "SECRET.*needs.*PLAYER_PROBE")

    def test_a_cable_between_windows_and_linux(self):
        games = [self.build(system, SAMPLES / "link_normal.gba") for system in (WINDOWS, LINUX)]
        seen = []
        for listener, caller in games, games[::-1]:
            command = [*listener, "--headless", "--frames", "60", "--link-listen", "0", "--stats", "parent.json"]
            with subprocess.Popen(command, cwd=self.work, env=self.env, stderr=subprocess.PIPE, text=True) as parent:
                port = re.search(r"port (\d+)", parent.stderr.readline())[1]
                child = self.play(*caller, "--link-connect", port, frames=60)
                parent.communicate(timeout=60)
            seen.append((hashes(json.loads(self.read("parent.json"))), hashes(child)))
        self.assertEqual(seen[0], seen[1])
        self.assertNotEqual(seen[0][0], hashes(self.play(*games[1], frames=60)))

    def test_the_pixel_kernels_of_arm64_are_neon(self):
        listing = self.call("llvm-objdump-19", "-d", BUILD / "lib/gbaot" / ARM.name / "libgbaot_hw.a").stdout
        kernels = next(part for part in listing.split("libgbaot_hw.a(") if part.startswith("portable.c.o"))
        instructions = re.findall(r"(?m)^ +[0-9a-f]+: [0-9a-f]{8}\s+(.*)", kernels)
        on_whole_vectors = [text for text in instructions if re.search(r"\bv\d+\.(16b|8h|4s)", text)]
        self.assertGreater(len(on_whole_vectors), len(instructions) / 8)


if __name__ == "__main__":
    unittest.main()
