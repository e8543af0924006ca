/* The steps of the cycle model that timing.h describes.
 *
 * The prefetcher reads on from the last opcode fetched from ROM whenever the cartridge bus is free, so all that
 * matters of it is its lead: the cycles of work that it is ahead of the CPU. Once it holds eight halfwords, or reaches
 * the end of a 128 KiB block, it stops until the CPU has drained it, and the next fetch is not sequential. */
#pragma once

enum {
  TIMING_STREAMING = 1,  /* plus the lead; without the prefetcher, just "the next fetch is sequential" */
  TIMING_STOPPED = 0x80, /* plus the halfwords left in the buffer */
  PREFETCH_HALFWORDS = 8,
  ROM_BLOCK = 0x20000, /* the cartridge counts sequential addresses only within a block */
};

static inline unsigned timing_region(uint32_t address) {
  return address >> 24 < REGION_COUNT ? address >> 24 : REGION_BIOS;
}

static inline uint32_t timing_next_fetch(uint32_t code) { return code & 1 ? code + 1 : code + 4; }

static inline bool timing_is_streaming(TimingState state) { return state != TIMING_FLUSHED && state < TIMING_STOPPED; }

/* The state after `cycles` in which the CPU leaves the cartridge bus alone. */
static inline TimingState timing_pass(const WaitStates *waits, TimingState state, uint32_t code, uint32_t cycles) {
  if (!waits->prefetch || !address_in_rom(code)) return TIMING_FLUSHED;
  if (!timing_is_streaming(state)) return state;
  uint32_t to_block_end = (-timing_next_fetch(code) & (ROM_BLOCK - 1)) / 2;
  uint32_t room = to_block_end < PREFETCH_HALFWORDS ? to_block_end : PREFETCH_HALFWORDS;
  uint32_t lead = state - TIMING_STREAMING + cycles;
  if (lead < room * waits->cycles[0][1][code >> 24]) return (TimingState)(TIMING_STREAMING + lead);
  return (TimingState)(room ? TIMING_STOPPED + room : TIMING_FLUSHED);
}

/* Whoever takes the cartridge bus from the prefetcher in the last cycle of a halfword waits for that cycle. */
static inline uint8_t timing_takeover(const WaitStates *waits, TimingState state, uint32_t code) {
  if (state <= TIMING_STREAMING || state >= TIMING_STOPPED || !waits->prefetch || !address_in_rom(code)) return 0;
  return (state - TIMING_STREAMING + 1) % waits->cycles[0][1][code >> 24] == 0;
}

static inline TimingStep timing_fetch(const WaitStates *waits, TimingState state, uint32_t code) {
  bool word = !(code & 1);
  if (!address_in_rom(code)) return (TimingStep){waits->cycles[word][1][timing_region(code)], TIMING_FLUSHED};
  if (timing_is_streaming(state) && code & (ROM_BLOCK - 2)) {
    unsigned lead = waits->prefetch ? state - TIMING_STREAMING : 0;
    unsigned length = waits->cycles[word][1][code >> 24];
    if (lead < length) return (TimingStep){(uint8_t)(length - lead), TIMING_STREAMING};
    return (TimingStep){1, timing_pass(waits, (TimingState)(state - length), code, 1)};
  }
  int left = state - TIMING_STOPPED - (word ? 2 : 1);
  if (left >= 0 && waits->prefetch)
    return (TimingStep){1, (TimingState)(left ? TIMING_STOPPED + left : TIMING_FLUSHED)};
  return (TimingStep){waits->cycles[word][0][code >> 24], TIMING_STREAMING};
}

static inline TimingStep timing_data(const WaitStates *waits, TimingState state, uint32_t code, uint32_t address,
                                     unsigned width, bool sequential) {
  unsigned region = timing_region(address);
  if (region < REGION_ROM0) {
    uint8_t cycles = waits->cycles[width == 4][0][region];
    return (TimingStep){cycles, timing_pass(waits, state, code, cycles)};
  }
  sequential = sequential && address & (ROM_BLOCK - width);
  unsigned cycles = waits->cycles[width == 4][sequential][region] + timing_takeover(waits, state, code);
  return (TimingStep){(uint8_t)cycles, TIMING_FLUSHED};
}

static inline TimingStep timing_idle(const WaitStates *waits, TimingState state, uint32_t code) {
  return (TimingStep){1, timing_pass(waits, state, code, 1)};
}

static inline TimingStep timing_branch(const WaitStates *waits, TimingState state, uint32_t code, uint32_t target) {
  if (state <= TIMING_STREAMING || !waits->prefetch || !address_in_rom(target) || !address_in_rom(code))
    return (TimingStep){0, TIMING_FLUSHED};
  if ((target & ~1u) == timing_next_fetch(code)) return (TimingStep){0, state};
  return (TimingStep){timing_takeover(waits, state, code), TIMING_FLUSHED};
}
