"""The web page runs the same machine as the other targets, and they read each other's files."""
import os
import unittest

from harness import MIB, SAMPLES, SOURCE, hashes
from page import PROBE, PageCase
from systems import LINUX, SYSTEMS, SystemsCase

KEYS = SOURCE / "samples/game/play.keys"


class WebMachine(PageCase, SystemsCase):
    def test_the_sample_game(self):
        rom = SAMPLES / "game.gba"
        page = self.build_page(rom)
        self.assertLess((self.work / page).stat().st_size, rom.stat().st_size + 6 * MIB)
        stats, _ = self.page.run(page, 1500, KEYS.read_text())
        self.assertEqual(hashes(stats), hashes(self.play(os.environ["PLAY_ROM"], rom, "--input", KEYS, frames=1500)))
        self.assertGreater(stats["cycles"]["native"], 19 * stats["cycles"]["interpreted"])

    def test_code_that_is_hard_to_translate(self):
        for sample in "dispatch", "habit_patched_mixer", "habit_stack_code", "sequences_0x4317":
            rom = SAMPLES / f"{sample}.gba"
            stats, _ = self.page.run(self.build_page(rom), 60)
            self.assertEqual(hashes(stats), hashes(self.play(os.environ["PLAY_ROM"], rom, frames=60)), sample)

    def test_random_pictures(self):
        rom = SAMPLES / "scenery.gba"
        stats, _ = self.page.run(self.build_page(rom), 600)
        self.assertEqual(hashes(stats), hashes(self.play(os.environ["PLAY_ROM"], rom, frames=600)))

    def test_the_translation_can_be_read(self):
        self.gbaot("build", PROBE, "--target", "web", "--emit", "llvm", "-o", "game.ll")
        self.assertIn(b"%bound_for = phi", self.read("game.ll"))

    def test_hooks(self):
        arguments = SAMPLES / "game.elf", "--hooks", SOURCE / "examples/easy_mode.c"
        _, printed = self.page.run(self.build_page(*arguments), 600, KEYS.read_text())
        expected = self.call(*self.build(LINUX, *arguments), "--headless", "--frames", 600, "--input", KEYS).stdout
        self.assertIn("a coin", expected)
        self.assertEqual(printed, expected.splitlines())

    def test_saves_and_states_go_to_and_from_each_target(self):
        self.page.visit(self.build_page().as_uri())
        for presses, system in enumerate(SYSTEMS, 1):
            game = self.build(system, PROBE)
            keys = "".join(f"{4 * i + 2} A\n{4 * i + 4} -\n" for i in range(presses)) + "20 START\n22 -\n"
            files = "--save", f"{system.name}.sav", "--save-state", "there.state"
            self.play(*game, "--input", self.write("play.keys", keys), *files)
            folder = self.work / f"from-web-to-{system.name}"

            self.page.open_menu("game")
            self.page.choose("#import-save", self.work / f"{system.name}.sav")
            self.page.shows(0, presses)
            self.press_a(1, 2, 3, 4)
            self.page.key("Enter")
            self.page.shows(4, 4)
            self.page.open_menu("game")
            save = self.page.download("#export-save", folder / "player_probe.sav")
            self.assertEqual(save.read_bytes(), b"\4" + self.read(f"{system.name}.sav")[1:])
            with_save = self.play(*game, "--save", save.relative_to(self.work))
            self.assertNotEqual(with_save["video_hash"], self.play(*game)["video_hash"])

            self.page.click("#close-menu")
            self.page.click("#pause")
            self.page.open_menu("states")
            self.page.choose("#import-state", self.work / "there.state")
            self.page.shows(presses, presses)
            self.page.open_menu("states")
            self.page.click(".slot .save")
            state = self.page.download(".slot .export", folder / "player_probe.slot1").relative_to(self.work)
            resumed = [hashes(self.play(*game, "--load-state", path)) for path in (state, "there.state")]
            self.assertEqual(*resumed)


if __name__ == "__main__":
    unittest.main()
