#!/usr/bin/env python3
"""Generates a ROM the size of a large commercial game, for measuring how long a build takes and in how much memory."""

import argparse
import os
import random
import struct
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SOURCES = Path(__file__).resolve().parent / "large_rom"
COMPILE = ["clang-19", "--target=armv4t-none-eabi", "-mthumb", "-O1", "-ffreestanding", "-fno-inline", "-w", "-c"]
LINK = ["ld.lld-19", "--oformat=binary", "-T", str(SOURCES / "rom.ld")]
KIB, MIB = 1 << 10, 1 << 20
MAX_CODE_KIB = 3072  # a Thumb `bl` reaches 4 MiB
FUNCTIONS_PER_SCENE = 96
TYPICAL_FUNCTION_BYTES = 200
ROM_BASE = 0x8000000
HEADER_CHECKED, HEADER_CHECKSUM = slice(0xA0, 0xBD), 0xBD

FIELDS = ["x", "y", "flags", "timer", "health", "speed", "state", "kind", "facing"]
LOCALS = ["a", "b", "c", "d"]
SIGNATURE = "(Actor *actor, unsigned a, unsigned b)"


class SceneWriter:
    """Writes one C file: leaf functions, functions that call them directly or through a table, and a table of both."""

    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed)
        self.callees: list[str] = []

    def place(self) -> str:
        pick = self.random
        return pick.choice([
            f"actor->{pick.choice(FIELDS)}",
            f"actor->{pick.choice(FIELDS)}",
            f"actor->other->{pick.choice(FIELDS)}",
            f"actor->slots[{pick.choice(LOCALS)} % SLOT_COUNT]",
            f"variables[{pick.randrange(256)}]",
            pick.choice(LOCALS),
            pick.choice(LOCALS),
        ])

    def value(self, depth: int = 2) -> str:
        pick = self.random
        if depth == 0 or pick.random() < 0.3:
            return f"(unsigned){self.place()}"
        left = self.value(depth - 1)
        return pick.choice([
            f"({left} {pick.choice('++--&|^*')} {self.value(depth - 1)})",
            f"({left} {pick.choice('+-&|^')} {pick.getrandbits(pick.choice([3, 8, 8, 16, 32])) | 1}u)",
            f"({left} {pick.choice(['<<', '>>'])} {pick.randrange(1, 17)})",
            f"(unsigned)((int){left} >> ({pick.choice(LOCALS)} & 15))",
            f"(unsigned)curve[{left} & 63]",
        ])

    def condition(self) -> str:
        pick = self.random
        return pick.choice([
            f"{self.value(1)} & {1 << pick.randrange(12)}",
            f"{self.value(1)} {pick.choice(['<', '>=', '==', '!='])} {self.value(0)}",
            f"(int){self.value(1)} {pick.choice(['<', '>'])} {pick.randrange(-100, 200)}",
        ])

    def block(self, depth: int) -> str:
        return "{ " + " ".join(self.statement(depth) for _ in range(self.random.randint(1, 3))) + " }"

    def call(self) -> str:
        pick = self.random
        target = pick.choice(self.callees) if pick.random() < 0.8 else f"leaves[{self.value(0)} & 15]"
        return f"{pick.choice(LOCALS)} += {target}({pick.choice(['actor', 'actor->other'])}, {self.value(1)}, c);"

    def statement(self, depth: int) -> str:
        pick = self.random
        kinds = {"store": 50, "call": 18 if self.callees else 0}
        if depth:
            kinds |= {"if": 18, "else": 7, "return": 4, "loop": 4, "switch": 2}
        match pick.choices(list(kinds), list(kinds.values()))[0]:
            case "call":
                return self.call()
            case "if":
                return f"if ({self.condition()}) {self.block(depth - 1)}"
            case "else":
                return f"if ({self.condition()}) {self.block(depth - 1)} else {self.block(depth - 1)}"
            case "return":
                return f"if ({self.condition()}) return {self.value(1)};"
            case "loop":
                return f"for (unsigned i = {self.value(0)} & 7; i--;) {{ d += actor->slots[i]; {self.block(0)} }}"
            case "switch":
                cases = (f"case {number}: {self.statement(0)} break;" for number in range(pick.randint(5, 12)))
                return f"switch ({self.value(0)} & 15) {{ {' '.join(cases)} }}"
        return f"{self.place()} {pick.choice(['=', '=', '+=', '^=', '|='])} {self.value()};"

    def function(self, name: str) -> str:
        length = min(40, 1 + int(self.random.expovariate(1 / 4)))
        body = "\n  ".join(self.statement(2) for _ in range(length))
        return f"static unsigned {name}{SIGNATURE} {{\n  unsigned c = a, d = b;\n  {body}\n  return a + b + c + d;\n}}"

    def scene(self, number: int, function_count: int) -> str:
        names = [f"scene{number}_{i}" for i in range(function_count)]
        leaves = names[: max(1, function_count // 3)]
        curve = ", ".join(str(self.random.randrange(-4096, 4096)) for _ in range(64))
        lines = ['#include "game.h"', f"static const short curve[] = {{{curve}}};", *map(self.function, leaves)]
        lines.append(f"static Handler *const leaves[] = {{{', '.join(self.random.choices(leaves, k=16))}}};")
        self.callees = leaves
        lines += map(self.function, names[len(leaves):])
        lines.append(f"static Handler *const handlers[] = {{{', '.join(names)}}};")
        lines.append(f"const Scene scene{number} = {{handlers, {function_count}}};")
        return "\n".join(lines) + "\n"


def compile_text(text: str, path: Path) -> Path:
    subprocess.run([*COMPILE, "-I", str(SOURCES), "-xc", "-", "-o", str(path)], input=text.encode(), check=True)
    return path


def code_size(path: Path) -> int:
    """The size of the executable sections of a 32-bit ELF object."""
    data, executable = path.read_bytes(), 4
    table, entry_size, count = struct.unpack_from("<I10xHH", data, 0x20)
    sections = (struct.unpack_from("<8xI8xI", data, table + i * entry_size) for i in range(count))
    return sum(size for flags, size in sections if flags & executable)


def compile_scenes(folder: Path, wanted: int, seed: int) -> tuple[list[Path], int]:
    """Compiles scenes until there are `wanted` bytes of code, and returns their objects and that size."""

    def compile_scene(number: int, function_count: int) -> Path:
        return compile_text(SceneWriter(f"{seed}/{number}").scene(number, function_count), folder / f"{number}.o")

    objects: list[Path] = []
    size = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        while size < wanted:
            # Aim short, so that the last round overshoots by little.
            functions = (wanted - size) * 3 // 4 // TYPICAL_FUNCTION_BYTES + 8
            scenes = max(1, functions // FUNCTIONS_PER_SCENE)
            numbers = range(len(objects), len(objects) + scenes)
            objects += pool.map(compile_scene, numbers, [min(functions, FUNCTIONS_PER_SCENE)] * scenes)
            size = sum(map(code_size, objects))
    return objects, size


def link(folder: Path, objects: list[Path]) -> bytes:
    names = [f"scene{number}" for number in range(len(objects))]
    main = (SOURCES / "main.c").read_text() + (
        f"extern const Scene {', '.join(names)};\n"
        f"const Scene *const scenes[] = {{&{', &'.join(names)}}};\n"
        f"const unsigned scene_count = {len(names)};\n"
    )
    image = folder / "image"
    subprocess.run([*LINK, "-o", image, compile_text(main, folder / "main.o"), *objects], check=True)
    return image.read_bytes()


def append_assets(rom: bytearray, size: int, seed: int) -> None:
    """Fills the ROM with what looks like packed data, tiles, sound, and tables of pointers to them."""
    pick = random.Random(seed)
    tile_bytes = bytes(pick.choice([0, 0, 0x11, 0x12, 0x21, 0x22, 0x33, 0x48, 0x08, 0xF0]) for _ in range(256))
    quiet_samples = bytes((byte % 32 - 16) & 0xFF for byte in range(256))
    rom += bytes(-len(rom) % 4)
    first = len(rom)
    while len(rom) < size:
        noise = pick.randbytes(4 * pick.randrange(64, 16 * KIB))
        rom += noise.translate(pick.choice([None, tile_bytes, quiet_samples]))
        for _ in range(pick.randrange(32)):
            rom += struct.pack("<I", ROM_BASE + pick.randrange(first, min(len(rom), size)))
    del rom[size:]


def generate(code_bytes: int, rom_bytes: int, seed: int) -> tuple[bytearray, int]:
    with tempfile.TemporaryDirectory() as folder:
        objects, size = compile_scenes(Path(folder), code_bytes, seed)
        rom = bytearray(link(Path(folder), objects))
    rom[HEADER_CHECKSUM] = -(sum(rom[HEADER_CHECKED]) + 0x19) & 0xFF
    append_assets(rom, max(rom_bytes, len(rom)), seed)
    return rom, size


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, metavar="OUT.gba")
    parser.add_argument("--code-kib", type=int, default=1024, metavar="N", help="Thumb code (default %(default)s)")
    parser.add_argument("--rom-mib", type=float, default=32, metavar="N", help="the whole ROM (default %(default)s)")
    parser.add_argument("--seed", type=int, default=1, metavar="N")
    args = parser.parse_args()
    if not 1 <= args.code_kib <= MAX_CODE_KIB or not 0 < args.rom_mib <= 32:
        parser.error(f"the code must be 1 to {MAX_CODE_KIB} KiB, and the ROM at most 32 MiB")
    try:
        rom, size = generate(args.code_kib * KIB, int(args.rom_mib * MIB), args.seed)
        args.output.write_bytes(rom)
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"large_rom.py: {error}", file=sys.stderr)
        return 1
    print(f"{args.output}: {len(rom) / MIB:.1f} MiB, with {size // KIB} KiB of Thumb code", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
