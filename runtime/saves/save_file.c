#include "runtime/saves/save_file.h"

#include "runtime/support/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

/* The file is replaced at every save and may not exist, so the lock is on its folder: on the byte that the hash of
 * its name picks. That leaves nothing behind after a crash, and works in a read-only folder. A folder takes only
 * shared locks, so each game takes one and then looks for another's. */
static bool lock_name(int folder, uint64_t hash) {
  struct flock lock = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = (off_t)(hash >> 2), .l_len = 1};
  if (fcntl(folder, F_OFD_SETLK, &lock) != 0) return true; /* a file system without locks */
  lock.l_type = F_WRLCK;
  return fcntl(folder, F_OFD_GETLK, &lock) != 0 || lock.l_type == F_UNLCK;
}

bool save_file_open(SaveFile *file, const char *path, Error *error) {
  char *target = path_follow_links(path);
  const char *slash = strrchr(target, '/');
  const char *name = slash ? slash + 1 : target;
  uint64_t hash = XXH3_64bits(name, strlen(name));
  file->path = alloc_format("%s", path);
  file->temporary_name = alloc_format(".gbaot-save-%016" PRIx64 ".tmp", hash);
  file->folder = open(dirname(target), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  bool missing = file->folder < 0 && (errno == ENOENT || errno == ENOTDIR);
  free(target);
  if (missing) return error_set(error, "%s: its folder does not exist, so the game could not save", path);
  if (file->folder < 0 || lock_name(file->folder, hash)) return true;
  return error_set(error, "%s is in use by another running game; close that one, or name another file with --save",
                   path);
}

void save_file_close(SaveFile *file) {
  if (file->folder >= 0) close(file->folder);
  free(file->path);
  free(file->temporary_name);
}

static bool is_missing(const char *path) { return access(path, F_OK) != 0 && errno == ENOENT; }

bool save_file_read(const SaveFile *file, size_t limit, Bytes *bytes, Error *error) {
  *bytes = (Bytes){0};
  return is_missing(file->path) || file_read(file->path, limit, bytes, error);
}

bool save_file_is_writable(const SaveFile *file) {
  return faccessat(file->folder, ".", W_OK, 0) == 0 && (is_missing(file->path) || access(file->path, W_OK) == 0);
}

bool save_file_write(const SaveFile *file, Bytes bytes, Error *error) {
  return file_write_through(file->path, file->temporary_name, bytes.data, bytes.size, error);
}

static bool file_holds(const char *path, Bytes bytes) {
  Bytes found;
  Error ignored;
  if (!file_read(path, bytes.size, &found, &ignored)) return false;
  bool same = found.size == bytes.size && memcmp(found.data, bytes.data, bytes.size) == 0;
  free(found.data);
  return same;
}

char *save_file_back_up(const SaveFile *file, Bytes bytes, Error *error) {
  for (unsigned number = 1;; number++) {
    char *path = alloc_format("%s.%u.bak", file->path, number);
    bool is_free = access(path, F_OK) != 0;
    if (is_free ? file_write(path, bytes.data, bytes.size, error) : file_holds(path, bytes)) return path;
    free(path);
    if (is_free) return NULL;
  }
}
