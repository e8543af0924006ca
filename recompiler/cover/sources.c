#include "recompiler/cover/sources.h"

#include "hw/types.h"
#include "runtime/support/alloc.h"

#include <string.h>
#include <sys/stat.h>

enum { SOURCE_LIMIT = 16 << 20 };

static const char *const source_extensions[] = {".c",   ".h",   ".s",   ".asm", ".inc", ".cc",  ".cpp", ".cxx",
                                                ".c++", ".hh",  ".hpp", ".hxx", ".inl", ".tcc", ".def", ".rs",
                                                ".zig", ".nim", ".d",   ".go",  ".adb", ".ads", ".pas", ".swift"};

static bool is_small_file(const char *path) {
  struct stat status;
  return !stat(path, &status) && S_ISREG(status.st_mode) && status.st_size <= SOURCE_LIMIT;
}

char *source_locate(const char *path, const char *folder) {
  for (const char *tail = path; folder && tail; tail = strchr(tail, '/')) {
    tail += *tail == '/';
    char *candidate = alloc_format("%s/%s", folder, tail);
    char *whole = is_small_file(candidate) ? realpath(candidate, NULL) : NULL;
    free(candidate);
    if (whole) return whole;
  }
  return alloc_format("%s", path);
}

bool source_read(const char *path, const char *folder, Text *text) {
  const char *extension = strrchr(path, '.');
  bool is_source = false;
  for (size_t i = 0; extension && i < COUNT_OF(source_extensions); i++)
    is_source |= !strcasecmp(extension, source_extensions[i]);
  char *place = source_locate(path, folder);
  Error ignored;
  bool read = is_source && is_small_file(place) && text_read(place, text, &ignored);
  free(place);
  return read;
}
