#include "recompiler/link/link.h"

#include "hw/types.h"
#include "link_settings.h"
#include "runtime/support/file.h"
#include "runtime/support/hash.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SELF "/proc/self/exe"

static const char *const archives[] = {LINK_ARCHIVES};

/* From the executable's folder: in the build tree, then under an install prefix. */
static const struct {
  const char *libraries, *headers;
} layouts[] = {{"lib/gbaot", "include"}, {LINK_INSTALLED_LIBRARIES, LINK_INSTALLED_HEADERS}};

/* `front` is the archive that holds the output's entry points, and `exports` a pattern for them. */
static const struct {
  const char *front, *exports, *libraries;
} products[] = {
    [OUTPUT_EXE] = {"libgbaot_player.a", NULL, LINK_PLAYER_LIBRARIES " " LINK_RUNTIME_LIBRARIES},
    [OUTPUT_LIBRETRO] = {"libgbaot_libretro.a", "retro_*", LINK_RUNTIME_LIBRARIES},
    [OUTPUT_LIBRARY] = {"libgbaot_embed.a", "gbaot_*", LINK_RUNTIME_LIBRARIES},
};

bool kit_find(Kit *kit, Error *error) {
  *kit = (Kit){0};
  char *folder = realpath(SELF, NULL);
  if (!folder) return error_set(error, SELF ": gbaot cannot tell where it is installed");
  *strrchr(folder, '/') = '\0';
  for (size_t i = 0; i < COUNT_OF(layouts) && !kit->libraries; i++) {
    char *archive = alloc_format("%s/%s/%s", folder, layouts[i].libraries, archives[0]);
    if (access(archive, R_OK) == 0)
      *kit =
          (Kit){alloc_format("%s/%s", folder, layouts[i].libraries), alloc_format("%s/%s", folder, layouts[i].headers)};
    free(archive);
  }
  if (!kit->libraries)
    error_set(error, "%s/%s: the runtime is missing; install gbaot again", folder, LINK_INSTALLED_LIBRARIES);
  free(folder);
  return kit->libraries != NULL;
}

void kit_free(Kit *kit) {
  free(kit->libraries);
  free(kit->headers);
  *kit = (Kit){0};
}

static uint64_t stamp_file(const char *folder, const char *name, uint64_t stamp) {
  char *path = alloc_format("%s/%s", folder, name);
  struct stat status = {0};
  stat(path, &status);
  free(path);
  const int64_t facts[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
  return hash_chain(stamp, facts, sizeof facts);
}

uint64_t kit_stamp(const Kit *kit) {
  uint64_t stamp = stamp_file(kit->libraries, products[OUTPUT_EXE].front, stamp_file("", SELF, 0));
  for (size_t i = 0; i < COUNT_OF(archives); i++) stamp = stamp_file(kit->libraries, archives[i], stamp);
  return stamp;
}

Command link_compiler(void) {
  const char *chosen = getenv("GBAOT_CC");
  Command command = {0};
  if (!chosen || !chosen[0])
    chosen = process_is_installed(LINK_COMPILER) || !process_is_installed(LINK_OTHER_COMPILER) ? LINK_COMPILER
                                                                                               : LINK_OTHER_COMPILER;
  command_add(&command, "%s", chosen);
  return command;
}

/* lld is several times quicker than GNU ld. The one that came with our LLVM need not be in PATH. */
static Command linker(void) {
  Command command = link_compiler();
  if (access(LINK_LLVM_FOLDER "/ld.lld", X_OK) == 0) {
    command_add(&command, "-B%s", LINK_LLVM_FOLDER);
    command_add(&command, "-fuse-ld=lld");
  } else if (process_is_installed("ld.lld")) {
    command_add(&command, "-fuse-ld=lld");
  }
  return command;
}

static bool run_linker(Command *command, const Workspace *workspace, Error *error) {
  char *log = workspace_file(workspace, "linker.log");
  bool done = command_run(command, "linker", log, error);
  free(log);
  command_free(command);
  return done;
}

bool link_check(const Workspace *workspace, Error *error) {
  Command command = link_compiler();
  command_add(&command, "--version");
  return run_linker(&command, workspace, error);
}

/* Everything else stays local, so that several games can live in one process. */
static bool add_exports(Command *command, const char *pattern, const Workspace *workspace, Error *error) {
  char *path = workspace_file(workspace, "exports.map");
  char *script = alloc_format("{ global: %s; local: gbaot_game; *; };\n", pattern);
  bool done = file_write(path, script, strlen(script), error);
  command_add_words(command, "-shared -Wl,-Bsymbolic " LINK_SHARED_FLAGS " -Xlinker");
  command_add(command, "--version-script=%s", path);
  free(script);
  free(path);
  return done;
}

static void add_runtime(Command *command, const Kit *kit, OutputKind kind) {
  command_add_words(command, "-Wl,--gc-sections,--as-needed,--build-id,-z,noexecstack " LINK_FLAGS);
  command_add(command, "-Wl,--whole-archive");
  command_add(command, "%s/%s", kit->libraries, products[kind].front);
  command_add(command, "-Wl,--no-whole-archive,--start-group");
  for (size_t i = 0; i < COUNT_OF(archives); i++) command_add(command, "%s/%s", kit->libraries, archives[i]);
  command_add_words(command, products[kind].libraries);
  command_add(command, "-Wl,--end-group");
}

bool link_output(const Kit *kit, OutputKind kind, char *const *objects, size_t count, const Workspace *workspace,
                 const char *path, Error *error) {
  Command command = linker();
  command_add(&command, "-o%s", path);
  for (size_t i = 0; i < count; i++) command_add(&command, "%s", objects[i]);
  if (kind == OUTPUT_OBJECT)
    command_add_words(&command, "-r -nostdlib");
  else
    add_runtime(&command, kit, kind);
  if (products[kind].exports && !add_exports(&command, products[kind].exports, workspace, error)) {
    command_free(&command);
    return false;
  }
  return run_linker(&command, workspace, error);
}
