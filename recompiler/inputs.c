#include "recompiler/inputs.h"

#include "recompiler/load/source.h"
#include "runtime/frontends/player/outputs.h"

enum { BIOS_READ_LIMIT = 64 << 20 };

static bool load_bios(const char *path, Bytes *bios, Error *error) {
  if (!file_read(path, BIOS_READ_LIMIT, bios, error)) return false;
  if (bios->size == BIOS_SIZE) return true;
  return error_set(error,
                   "%s: is %zu bytes, but a Game Boy Advance BIOS is %d; without --bios the built-in one is used", path,
                   bios->size, BIOS_SIZE);
}

static bool add_profile(const char *path, Inputs *inputs, Error *error) {
  Coverage profile = {0};
  if (!coverage_read(path, &profile, error)) return false;
  bool fits = coverage_check_rom(path, &profile, game_rom_hash(inputs->rom.data, inputs->rom.size), error);
  if (fits) coverage_merge(&inputs->profile, &profile);
  inputs->has_profile |= fits;
  coverage_free(&profile);
  return fits;
}

bool inputs_load(const Request *request, Inputs *inputs, Error *error) {
  *inputs =
      (Inputs){.explore = (uint32_t)request->explore, .small_regions = request->target && request->target->is_wasm};
  if (!rom_load(request->rom, &request->patches, &inputs->rom, error)) return false;
  if (request->bios && !load_bios(request->bios, &inputs->bios, error)) return false;
  for (size_t i = 0; i < request->symbols.count; i++)
    if (!symbols_load(request->symbols.items[i], &inputs->rom.symbols, error)) return false;
  for (size_t i = 0; i < request->profiles.count; i++)
    if (!add_profile(request->profiles.items[i], inputs, error)) return false;
  return true;
}

void inputs_free(Inputs *inputs) {
  rom_free(&inputs->rom);
  free(inputs->bios.data);
  coverage_free(&inputs->profile);
}

static void keep_all(Guard *guard, const char *role, const Words *paths, FileKind kind) {
  for (size_t i = 0; i < paths->count; i++) guard_keep(guard, role, paths->items[i], kind);
}

void inputs_keep(const Request *request, Guard *guard) {
  char *rom = request->rom ? source_path(request->rom) : NULL;
  guard_keep(guard, "the ROM", rom, FILE_OTHER);
  keep_all(guard, "the patch", &request->patches, FILE_OTHER);
  guard_keep(guard, "the BIOS", request->bios, FILE_OTHER);
  keep_all(guard, "the hooks file", &request->hooks, FILE_OTHER);
  guard_keep(guard, "the icon", request->icon, FILE_OTHER);
  keep_all(guard, "the symbol file", &request->symbols, FILE_OTHER);
  keep_all(guard, "the profile", &request->profiles, FILE_COVERAGE);
  keep_all(guard, "the coverage", &request->coverages, FILE_COVERAGE);
  if (rom) outputs_keep_files_of(guard, rom);
  free(rom);
}

bool inputs_check_output(const Request *request, FileKind kind, Error *error) {
  Guard guard = {0};
  inputs_keep(request, &guard);
  bool harmless = guard_claim(&guard, "-o", request->output, kind, error) &&
                  guard_claim(&guard, "--debug-info", request->listing, FILE_OTHER, error) &&
                  guard_check(&guard, "--notices", request->notices, FILE_OTHER, error);
  guard_free(&guard);
  const char *const outputs[] = {request->output, request->listing, request->notices};
  for (size_t i = 0; i < COUNT_OF(outputs); i++) harmless = harmless && (!outputs[i] || output_try(outputs[i], error));
  return harmless;
}

void inputs_discover(const Inputs *inputs, unsigned threads, Program *program) {
  const DiscoverOptions options = {
      .bios = inputs->bios.data,
      .profile = inputs->has_profile ? &inputs->profile : NULL,
      .explore = inputs->explore,
      .threads = threads,
      .small_regions = inputs->small_regions,
  };
  *program = (Program){0};
  program_discover(&inputs->rom, &options, program);
}

Inventory inputs_take_inventory(const Inputs *inputs, unsigned threads) {
  Program program;
  inputs_discover(inputs, threads, &program);
  Inventory inventory = inventory_take(&inputs->rom, &program);
  program_free(&program);
  return inventory;
}
