"""A valid header and seeded random code: it must build, run its frames, and do what the interpreter does."""
import random
import struct
import unittest

from end_to_end import EndToEnd
from harness import tiny_rom

HEADER = tiny_rom()[:0xC0]
FRAMES = 8
# Where registers point at the start of a stretch: memories, display, sound, DMA, timer and interrupt registers.
PLACES = (0x02000000, 0x03000000, 0x03007F00, 0x04000000, 0x04000060, 0x040000B0, 0x04000100, 0x04000200, 0x05000000,
          0x06000000, 0x07000000, 0x08000000, 0x0E000000)


def words(*values):
    return struct.pack(f"<{len(values)}I", *values)


def arm_stretch(rng):
    """Data processing and transfers, half of them unconditional, that seldom write the program counter."""
    return words(*(rng.choice((0xE, rng.randrange(15))) << 28 | rng.getrandbits(27) & ~0x8000 for _ in range(24)))


def thumb_stretch(rng):
    """`add r0, pc, #1; bx r0`, Thumb code without branches of its own, and `bx pc` back."""
    return words(0xE28F0001, 0xE12FFF10) + struct.pack("<48H", *(rng.randrange(0xD000) for _ in range(46)), 0x4778, 0)


def set_registers(rng):
    """`ldmia pc, {r0-r14}`, and a branch over the values."""
    return words(0xE89F7FFF, 0xEA00000E, *(rng.choice(PLACES) + 4 * rng.randrange(8) for _ in range(15)))


def guided_code(rng, stretch):
    """Wholly random code soon jumps into the void. This lasts longer, and reaches the devices."""
    code = b"".join(set_registers(rng) + stretch(rng) for _ in range(20))
    return code + words(0xEA000000 | (-len(code) // 4 - 2) & 0xFFFFFF)


class RandomRoms(EndToEnd):
    def check(self, make_code):
        for seed in range(2):
            with self.subTest(seed=seed):
                self.translate(self.write("random.gba", HEADER + make_code(random.Random(seed))))
                self.play_both_ways(FRAMES)

    def test_random_bytes(self):
        self.check(lambda rng: rng.randbytes(rng.randrange(1000, 20000)))

    def test_random_arm_code_aimed_at_the_devices(self):
        self.check(lambda rng: guided_code(rng, arm_stretch))

    def test_random_thumb_code_aimed_at_the_devices(self):
        self.check(lambda rng: guided_code(rng, thumb_stretch))


if __name__ == "__main__":
    unittest.main()
