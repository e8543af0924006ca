/* Calls into the BIOS. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Flags for the count of bios_cpu_set and bios_cpu_fast_set. */
enum { CPU_SET_FILL = 1 << 24, CPU_SET_WORDS = 1 << 26 };

_Noreturn void bios_soft_reset(void);
void bios_register_ram_reset(unsigned parts);
void bios_halt(void);
void bios_stop(void);
void bios_intr_wait(bool discard_old, unsigned interrupts);
void bios_vblank_intr_wait(void);
int32_t bios_div(int32_t number, int32_t divisor);
int32_t bios_mod(int32_t number, int32_t divisor);
uint32_t bios_sqrt(uint32_t number);
int32_t bios_arc_tan(int32_t tangent);
uint32_t bios_arc_tan2(int32_t x, int32_t y);
void bios_cpu_set(const void *source, volatile void *destination, uint32_t count);
void bios_cpu_fast_set(const void *source, volatile void *destination, uint32_t count);
void bios_bg_affine_set(const void *source, volatile void *destination, unsigned count);
void bios_obj_affine_set(const void *source, volatile void *destination, unsigned count, unsigned stride);
void bios_bit_unpack(const void *source, volatile void *destination, const void *settings);
void bios_lz77_to_wram(const void *source, void *destination);
void bios_lz77_to_vram(const void *source, volatile void *destination);
void bios_huffman(const void *source, volatile void *destination);
void bios_run_length_to_wram(const void *source, void *destination);
void bios_run_length_to_vram(const void *source, volatile void *destination);
void bios_sound_bias(bool raise);
/* Returns 0 on success. */
int bios_multiboot(void *parameters, unsigned mode);
