"""--hooks on the command line. tests/embed checks when hooks run."""
import unittest

from harness import SAMPLES, SOURCE, Case

ELF = SAMPLES / "hooked.elf"
HEAD = """#include <gbaot/hooks.h>
#include <stdio.h>
static void show(gbaot_machine *machine) { printf("%u\\n", gbaot_get_register(machine, 0)); }
"""


class Hooks(Case):
    def test_run_follows_changes_to_an_included_file(self):
        self.write("hooks.c", HEAD + '#include "where.h"\n')
        for hook, shown in ('GBAOT_BEFORE, "squared"', "5\n"), ('GBAOT_AFTER, "squared"', "25\n"):
            self.write("where.h", f"GBAOT_HOOK({hook}, show);\n")
            result = self.gbaot("run", ELF, "--hooks", "hooks.c", "--headless", "--frames", "5")
            self.assertEqual(result.stdout, shown)

    def test_clang_compiles_hooks_too(self):
        self.write("hooks.c", HEAD + 'GBAOT_HOOK(GBAOT_BEFORE, "squared", show);\n'
                                     'GBAOT_HOOK(GBAOT_AFTER, "squared", show);\n')
        self.gbaot("build", ELF, "--hooks", "hooks.c", "-o", "game", env={"GBAOT_CC": "clang-19"})
        self.assertEqual(self.call("./game", "--headless", "--frames", "5").stdout, "5\n25\n")

    def test_mod_of_the_sample_game(self):
        self.gbaot("build", SAMPLES / "game.gba", "--symbols", SAMPLES / "game.elf", "-o", "game",
                   "--hooks", SOURCE / "examples/easy_mode.c")
        command = ["./game", "--headless", "--frames", 1500, "--input", SOURCE / "samples/game/play.keys"]
        events = self.call(*command).stdout
        self.assertIn("a coin", events)
        self.assertIn("no harm done", events)
        self.assertEqual(self.call(*command, "--interpret").stdout, events)

    def test_bad_hooks(self):
        for cause, rom, line in [
            ('hooks.c:4: the game has no function "absent"', ELF, 'GBAOT_HOOK(GBAOT_AFTER, "absent", show);'),
            ("--symbols", SAMPLES / "hooked.gba", 'GBAOT_HOOK(GBAOT_AFTER, "squared", show);'),
            ("hooks.c:4: no code can be at 0x04000000", ELF, "GBAOT_HOOK_AT(GBAOT_AFTER, 0x4000000, show);"),
            ("has no GBAOT_HOOK", ELF, ""),
            ("C compiler failed: hooks.c:4", ELF, "this is not C"),
        ]:
            self.refused_rom(cause, rom, "--hooks", self.write("hooks.c", HEAD + line + "\n"))
        self.refused_rom("No such file", ELF, "--hooks", "absent.c")


if __name__ == "__main__":
    unittest.main()
