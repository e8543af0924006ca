#include "recompiler/load/source.h"

#include "runtime/support/alloc.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_LIMIT = 64 << 20 };

static bool is_regular(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *source_path(const char *name) {
  char *path = alloc_format("%s", name);
  if (access(path, F_OK) == 0) return path;
  for (char *mark = strchr(path, '#'); mark; mark = strchr(mark + 1, '#')) {
    *mark = '\0';
    if (is_regular(path)) break;
    *mark = '#';
  }
  return path;
}

static bool map(Source *source) {
  int file = is_regular(source->path) ? open(source->path, O_RDONLY | O_CLOEXEC) : -1;
  if (file < 0) return false;
  off_t size = lseek(file, 0, SEEK_END);
  void *data = size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
  close(file);
  if (data == MAP_FAILED) return false;
  source->data = data;
  source->size = (size_t)size;
  source->mapped = true;
  return true;
}

bool source_open(Source *source, const char *name, Error *error) {
  *source = (Source){.path = source_path(name)};
  const char *rest = name + strlen(source->path);
  if (rest[0]) source->member = alloc_format("%s", rest + 1);
  if (map(source)) return true;

  Bytes bytes;
  if (!file_read(source->path, PIPE_LIMIT, &bytes, error)) return false;
  source->data = bytes.data;
  source->size = bytes.size;
  return true;
}

void source_close(Source *source) {
  if (source->mapped)
    munmap((void *)source->data, source->size);
  else
    free((void *)source->data);
  free(source->path);
  free(source->member);
  *source = (Source){0};
}
