"""The sample game's high score lives in its save file."""
import struct
import unittest

from end_to_end import EndToEnd
from harness import SAMPLES, SOURCE

KEYS = SOURCE / "samples" / "game" / "play.keys"


class HighScore(EndToEnd):
    def saved_score(self):
        signature, score, check = struct.unpack_from("<4sII", self.read("game.sav"))
        self.assertEqual((signature, check), (b"GLOW", score ^ 0xFFFFFFFF))
        return score

    def title_screen(self, *options):
        self.play("./game", "--screenshot", "title.png", *options, frames=120)
        return self.read("title.png")

    def test_record_is_saved_shown_next_time_and_kept_after_a_worse_game(self):
        self.translate(SAMPLES / "game.gba")
        without_record = self.title_screen("--save", "game.sav")
        self.play("./game", "--input", KEYS, "--save", "game.sav", frames=450)
        modest = self.saved_score()
        self.play("./game", "--input", KEYS, "--save", "game.sav", frames=1500)
        record = self.saved_score()
        self.assertLess(0, modest)
        self.assertLess(modest, record)
        self.assertEqual(self.title_screen(), without_record)
        self.assertNotEqual(self.title_screen("--save", "game.sav"), without_record)
        self.play("./game", "--input", KEYS, "--save", "game.sav", frames=450)
        self.assertEqual(self.saved_score(), record)


if __name__ == "__main__":
    unittest.main()
