"""The Windows program's window under Wine, with real key events from an X server."""
import subprocess
import unittest

from harness import GBAOT
from player_case import ERASED
from systems import WINDOWS, start_wine
from window_case import WindowCase

TITLE = "Ōkami 夕焼け"


class WindowsWindow(WindowCase):
    def setUp(self):
        super().setUp()
        del self.environment["SDL_VIDEODRIVER"]
        start_wine(self.addCleanup, self.environment)
        (self.folder / "игра").mkdir()

    def build(self, *options):
        subprocess.run([GBAOT, "build", self.rom, "-q", "--target", WINDOWS.name, "--title", TITLE, "-o",
                        self.folder / "игра/game.exe", *options], check=True)

    def start(self, *options):
        return self.spawn("wine", "игра/game.exe", "--settings", "settings.ini", *options)

    def await_game(self, saved=ERASED):
        """With no window manager, nothing else would give the window the keyboard."""
        super().await_game(saved)
        self.xdotool("search", "--onlyvisible", "--name", TITLE, "windowfocus", "--sync")

    def test_keys_a_state_and_a_save_that_the_next_start_finds(self):
        self.build()
        (self.folder / "settings.ini").touch()
        process = self.open()
        self.count_to(1)
        self.type("F5")
        self.wait_for((self.folder / "игра/game.slot1").exists)
        self.count_to(2)
        self.press("F7", (1, ERASED, 0))
        self.xdotool("keydown", "Return")
        self.wait_for(lambda: self.colour()[1], 1)
        self.xdotool("keyup", "Return")
        self.quit(process)
        self.assertEqual((self.folder / "игра/game.sav").read_bytes()[0], 1)
        self.quit(self.open(saved=1))

    def test_a_game_without_its_rom_is_given_it_only_once(self):
        self.build("--no-rom")
        (self.folder / "settings.ini").touch()
        self.quit(self.open("--rom", "game.gba"))
        self.quit(self.open())

    def test_the_tone_reaches_the_sound_device(self):
        self.build()
        (self.folder / "settings.ini").touch()
        self.environment.update(SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE="heard.raw")
        process = self.open()
        heard = self.folder / "heard.raw"
        self.wait_for(lambda: heard.exists() and len(heard.read_bytes().strip(b"\0")) > 100_000)
        self.quit(process)


if __name__ == "__main__":
    unittest.main()
