"""What the end-to-end tests share."""
from harness import Case, hashes


class EndToEnd(Case):
    def translate(self, rom):
        self.gbaot("build", rom, "-o", "game")

    def play_both_ways(self, frames, *options):
        """Runs the game interpreted and then translated, requires the same of both, and returns the latter's cycles."""
        interpreted = self.play("./game", "--interpret", *options, frames=frames)
        translated = self.play("./game", *options, frames=frames)
        self.assertEqual(translated["frames"], frames)
        self.assertEqual(hashes(translated), hashes(interpreted))
        self.assertEqual(sum(translated["cycles"].values()), sum(interpreted["cycles"].values()))
        self.assertEqual(interpreted["cycles"]["native"], 0)
        return translated["cycles"]
