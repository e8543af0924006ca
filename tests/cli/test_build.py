"""`gbaot build`, `info` and `disasm` on good input."""
import os
import pty
import random
import signal
import subprocess
import time
import unittest

from harness import BUILD, CODE_START, GBAOT, MIB, SAMPLES, SANITIZE, Case, hashes, tiny_rom


class Build(Case):
    def test_game_runs_alone_and_is_the_same_every_time(self):
        rom = self.write("it's \"a\" $(ゲーム).gba", (SAMPLES / "kit_check.gba").read_bytes())
        result = self.gbaot("build", rom, "-o", "-out put,1", "-j2")
        self.assertRegex(result.stderr, r"\Agbaot: -out put,1: translated [1-9]\d* instructions in [^\n]*\n\Z")
        self.assertEqual(self.gbaot("build", rom, "-o", "again", "-j1", "-q").stderr, "")
        self.assertTrue(self.read("again") == self.read("-out put,1"))
        (self.work / rom).unlink()
        stats = self.play("./again")
        self.assertGreater(stats["cycles"]["native"], 0)
        self.assertEqual(hashes(stats), hashes(self.play("./again", "--interpret")))
        self.assertNotRegex(self.call("ldd", "again").stdout, "LLVM|capstone|libelf|SDL")
        self.assertEqual(list(self.temporary.iterdir()) + list(self.home.iterdir()), [])

    def test_object_llvm_and_assembly_are_what_their_tools_read(self):
        rom = self.write("game.gba", tiny_rom())
        for kind, name in ("object", "game.o"), ("llvm", "game.ll"), ("asm", "game.s"):
            self.gbaot("build", rom, "--emit", kind, "-o", name, "--host-only")
            if kind != "object":
                self.call("clang-19", "-c", name, "-o", "game.o")
            self.assertEqual(self.read("game.o")[16], 1)  # ET_REL
            self.assertRegex(self.call("nm", "--defined-only", "game.o").stdout, r"(?m) gbaot_game$")

    def test_random_code_with_an_odd_size_runs_its_frames(self):
        self.write("noise.gba", tiny_rom()[:CODE_START] + random.Random(7).randbytes(4001))
        self.gbaot("build", "noise.gba", "-o", "game")
        stats = self.play("./game")
        self.assertEqual(stats["frames"], 30)
        self.assertEqual(hashes(stats), hashes(self.play("./game", "--interpret")))

    def test_bios_file_is_the_one_that_runs(self):
        # `swi 0` in a loop, answered by a BIOS whose handler makes the backdrop red.
        self.write("game.gba", tiny_rom()[:CODE_START] + bytes.fromhex("000000ef fdffffea"))
        handler = "0504a0e3 1f10a0e3 b010c0e1 0103a0e3 b000c0e1 0110a0e3 0113c0e5 feffffea"
        self.write("bios.bin", (bytes(8) + bytes.fromhex(handler)).ljust(0x4000, b"\0"))
        self.gbaot("build", "game.gba", "--bios", "bios.bin", "--emit", "library", "-o", "libgame.so")
        self.write("look.c", "#include <gbaot/gbaot.h>\nint main(void) { gbaot_machine *m = gbaot_create(0);"
                             "gbaot_run_frame(m); int c = gbaot_pixels(m)[38399]; gbaot_destroy(m); return c; }")
        self.compile("look.c", f"-I{BUILD}/include", "./libgame.so", "-o", "look")
        self.call("./look", status=0x1F)

    @unittest.skipIf(SANITIZE, "such a build has a compiler of its own")
    def test_gnu_ld_links_every_kind(self):
        self.write("cc", '#!/bin/sh\nexec cc "$@" -fuse-ld=bfd\n')
        (self.work / "cc").chmod(0o755)
        self.write("hooks.c", '#include <gbaot/hooks.h>\n#include <stdio.h>\n'
                              'static void greet(gbaot_machine *machine) { puts("hello"); }\n'
                              'GBAOT_HOOK_AT(GBAOT_BEFORE, 0x08000000, greet);\n')
        for kind in "exe", "object", "library", "libretro":
            self.gbaot("build", self.write("game.gba", tiny_rom()), "--hooks", "hooks.c", "--emit", kind, "-o", kind,
                       env={"GBAOT_CC": "./cc"})
        self.assertEqual(self.call("./exe", "--headless", "--frames", 1).stdout, "hello\n")

    def test_signal_leaves_nothing_behind(self):
        self.write("cc", '#!/bin/sh\n[ "$1" = --version ] || { echo > linking; exec sleep 60; }\n')
        (self.work / "cc").chmod(0o755)
        self.write("game.gba", tiny_rom())
        build = subprocess.Popen([GBAOT, "build", "game.gba", "-o", "out"], cwd=self.work, start_new_session=True,
                                 env={**self.env, "GBAOT_CC": "./cc"})
        self.wait_until(lambda: (self.work / "linking").exists())
        os.killpg(build.pid, signal.SIGTERM)
        self.assertEqual(build.wait(), -signal.SIGTERM)
        self.wait_until(lambda: not any(self.temporary.iterdir()))
        self.assertEqual(sorted(path.name for path in self.work.iterdir()), ["cc", "game.gba", "linking"])

    def wait_until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_terminal_shows_progress(self):
        ours, theirs = pty.openpty()
        subprocess.run([GBAOT, "build", self.write("game.gba", tiny_rom()), "--emit", "object", "-o", "out"],
                       cwd=self.work, env={**self.env, "TERM": "xterm"}, stderr=theirs, check=True)
        shown = os.read(ours, 4096).decode()
        os.close(ours)
        os.close(theirs)
        self.assertRegex(shown, r"Finding code.*Translating.*100%.*Linking.*\r\033\[Kgbaot: out: translated")


class Inspect(Case):
    def test_help_and_version(self):
        self.assertRegex(self.gbaot("--version").stdout, r"\Agbaot \d+\.\d+\.\d+")
        self.assertIn("Usage", self.gbaot(status=2).stderr)
        for command, option in ("build", "--emit"), ("run", "--headless"), ("info", "--json"), ("disasm", "--symbols"):
            self.assertIn(command, self.gbaot("--help").stdout)
            self.assertIn(option, self.gbaot(command, "--help").stdout)

    def test_info_gives_the_header_and_why_it_chose_the_hardware(self):
        self.write("game.gba", tiny_rom(b'A"\xFF\n') + b"FLASH1M_V103SIIRTC_V001\0")
        info = self.info("game.gba")
        self.assertEqual((info["title"], info["kind"], info["checksum_ok"]), ('A"??', "cartridge", False))
        self.assertEqual((info["save"]["type"], info["save"]["size"]), ("flash128", 128 * 1024))
        self.assertIn("FLASH1M_V", info["save"]["reason"])
        self.assertEqual(info["hardware"]["devices"], ["rtc"])
        self.assertIn(info["code"]["arm"], (2, 3))  # the header's branch lies below the port, and may be left out
        self.assertEqual(info["code"]["thumb"], 0)
        self.assertRegex(self.gbaot("info", "game.gba").stdout, "Save: +flash128.*FLASH1M_V")

    def test_video_cartridge_may_have_64_mib(self):
        os.truncate(self.work / self.write("film.gba", tiny_rom(code=b"MSAE")), 64 * MIB)
        self.assertEqual(self.info("film.gba")["hardware"]["devices"], ["mapper"])

    def test_listing_names_functions_and_calls(self):
        listing = self.gbaot("disasm", SAMPLES / "hooked.elf").stdout
        self.assertRegex(listing, r"(?m)^count_down: .*Thumb.*\n> 0800\w{4}  3801 +subs r0, #1$")
        self.assertRegex(listing, r"(?m)^tripled: .*ARM.*\n> 0300")
        self.assertRegex(listing, r"f\w{3} f\w{3}  bl #0x8\w+  ; <squared>")


if __name__ == "__main__":
    unittest.main()
