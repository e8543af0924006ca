#include "recompiler/target.h"

#include "hw/types.h"
#include "link_settings.h"
#include "recompiler/link/link.h"
#include "recompiler/link/page.h"
#include "recompiler/link/resources.h"

#include <strings.h>

#define ELF_SHARED(entries)                                                                                            \
  {"-shared -Wl,-Bsymbolic " LINK_SHARED_FLAGS, ".so", entries, .add_input = link_list_exports}
#define DLL(entries) {"-shared", ".dll", entries, .add_input = resources_write, .holds_name = true}

static const Product linux_products[OUTPUT_KIND_COUNT] = {
    [OUTPUT_EXE] = {"", "", .front = "player"},
    [OUTPUT_OBJECT] = {"-r -nostdlib", ".o", .front = NULL},
    [OUTPUT_LIBRETRO] = ELF_SHARED("libretro"),
    [OUTPUT_LIBRARY] = ELF_SHARED("embed"),
};

static const Product windows_products[OUTPUT_KIND_COUNT] = {
    [OUTPUT_EXE] = {"-mwindows -Wl,--stack,8388608", ".exe", "player", resources_write, .companion = "SDL2.dll"},
    [OUTPUT_LIBRETRO] = DLL("libretro"),
    [OUTPUT_LIBRARY] = DLL("embed"),
};

static const Product web_products[OUTPUT_KIND_COUNT] = {
    [OUTPUT_EXE] = {"-mexec-model=reactor -Wl,--strip-all,--compress-relocations,--stack-first,-z,stack-size=1048576",
                    ".wasm", .front = "web", .package = page_write},
};

#define LINUX(processor)                                                                                               \
  .name = "linux-" processor, .triple = processor "-linux-gnu", .features = "", .compile_flags = "-fPIC",              \
  .link_flags = "-Wl,--gc-sections,--as-needed,--build-id,-z,noexecstack " LINK_FLAGS,                                 \
  .libraries = "-lm -ldl -lpthread", .products = linux_products

static const Target targets[] = {
    {LINUX("x86_64")},
    {LINUX("aarch64")},
    {.name = "windows-x86_64",
     .triple = "x86_64-w64-windows-gnu",
     .features = "",
     .compile_flags = "",
     .link_flags = "-static -s -Wl,--gc-sections,--no-insert-timestamp",
     .libraries = "-lws2_32 -lcomdlg32",
     .products = windows_products},
    {.name = "web",
     .triple = "wasm32-unknown-wasi",
     .features = "+simd128,+tail-call,+bulk-memory",
     .is_wasm = true,
     .compile_flags = "-msimd128 -mtail-call -mbulk-memory",
     .link_flags = "-Wl,--gc-sections",
     .libraries = "",
     .products = web_products},
};

const Target *target_host(void) { return target_find(LINK_HOST_TARGET, &(Error){0}); }

const Target *target_find(const char *name, Error *error) {
  Error names = {0};
  for (size_t i = 0; i < COUNT_OF(targets); i++) {
    if (strcasecmp(name, targets[i].name) == 0) return &targets[i];
    error_set(&names, "%s%s%s", names.message, !i ? "" : i + 1 < COUNT_OF(targets) ? ", " : " or ", targets[i].name);
  }
  error_set(error, "--target takes %s, not '%s'", names.message, name);
  return NULL;
}
