#include "runtime/support/file.h"

#include "runtime/support/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 4096, MAX_LINKS = 40, MAX_TEMPORARY_NAMES = 1000, PERMISSION_BITS = 07777 };

static bool too_large(const char *path, size_t limit, Error *error) {
  const size_t mebibyte = (size_t)1 << 20;
  if (limit >= mebibyte) return error_set(error, "%s: is larger than the limit of %zu MiB", path, limit / mebibyte);
  return error_set(error, "%s: is larger than the limit of %zu bytes", path, limit);
}

/* Reads to the end and not to a size, since pipes have none. */
static bool read_all(int file, const char *path, size_t limit, Bytes *bytes, Error *error) {
  struct stat status;
  if (fstat(file, &status) != 0) return error_set(error, "%s: %s", path, strerror(errno));
  if (S_ISDIR(status.st_mode)) return error_set(error, "%s: is a directory, not a file", path);
  if ((uint64_t)status.st_size > limit) return too_large(path, limit, error);

  size_t capacity = (size_t)status.st_size + FIRST_CAPACITY;
  bytes->data = alloc_zeroed(capacity, 1);
  for (;;) {
    bytes->data = alloc_grow(bytes->data, bytes->size + 1, &capacity, 1);
    ssize_t count = read(file, bytes->data + bytes->size, capacity - bytes->size - 1);
    if (count == 0) break;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return error_set(error, "%s: %s", path, strerror(errno));
    bytes->size += (size_t)count;
    if (bytes->size > limit) return too_large(path, limit, error);
  }
  bytes->data[bytes->size] = 0;
  return true;
}

bool file_read(const char *path, size_t limit, Bytes *bytes, Error *error) {
  *bytes = (Bytes){0};
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return error_set(error, "%s: %s", path, strerror(errno));
  bool done = read_all(file, path, limit, bytes, error);
  close(file);
  if (!done) {
    free(bytes->data);
    *bytes = (Bytes){0};
  }
  return done;
}

/* The length of the path up to and including its last slash. */
static int folder_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? (int)(slash - path) + 1 : 0;
}

char *path_follow_links(const char *path) {
  char *current = alloc_format("%s", path);
  for (unsigned i = 0; i < MAX_LINKS; i++) {
    char target[PATH_MAX];
    ssize_t length = readlink(current, target, sizeof target);
    if (length <= 0) break;
    char *next = alloc_format("%.*s%.*s", target[0] == '/' ? 0 : folder_length(current), current, (int)length, target);
    free(current);
    current = next;
  }
  return current;
}

/* Not mkstemp, whose files ignore the umask. */
static int create_temporary(Output *output, const char *reserved_name) {
  int folder = folder_length(output->path);
  for (unsigned i = 0; i < MAX_TEMPORARY_NAMES; i++) {
    char *name = reserved_name ? alloc_format("%.*s%s", folder, output->path, reserved_name)
                               : alloc_format("%.*s.gbaot-%d-%u.tmp", folder, output->path, (int)getpid(), i);
    if (reserved_name) unlink(name);
    int file = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (file >= 0) {
      output->temporary = name;
      return file;
    }
    int cause = errno;
    free(name);
    errno = cause;
    if (cause != EEXIST) break;
  }
  return -1;
}

static bool abandon(Output *output, Error *error) {
  error_set(error, "%s: cannot be written: %s", output->path, strerror(errno));
  output_discard(output);
  return false;
}

/* A name of standard output is written where that stands, also when it is redirected to a file. */
static bool is_standard_output(const char *path) { return !strcmp(path, "/dev/stdout") || !strcmp(path, "/dev/fd/1"); }

static int open_directly(const char *path) {
  return is_standard_output(path) ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_CLOEXEC);
}

static bool open_beside(Output *output, const char *path, const char *reserved_name, Error *error) {
  struct stat status;
  bool exists = stat(path, &status) == 0;
  bool missing = !exists && errno == ENOENT && path[0];
  bool replaced = missing || (exists && S_ISREG(status.st_mode) && !is_standard_output(path));
  *output = (Output){.path = replaced ? path_follow_links(path) : alloc_format("%s", path)};
  /* A rename would succeed over a file that its owner has protected. */
  if (exists && access(path, W_OK) != 0) return abandon(output, error);

  int file = replaced ? create_temporary(output, reserved_name) : open_directly(path);
  if (file < 0) return abandon(output, error);
  if (replaced && exists) fchmod(file, status.st_mode & PERMISSION_BITS); /* some file systems have no modes */
  output->stream = fdopen(file, "wb");
  if (output->stream) return true;
  close(file);
  return abandon(output, error);
}

bool output_open(Output *output, const char *path, Error *error) { return open_beside(output, path, NULL, error); }

/* Makes a rename last through a power cut, where the file system allows. */
static void sync_folder_of(const char *path) {
  char *name = alloc_format("%.*s.", folder_length(path), path);
  int folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  free(name);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

bool output_commit(Output *output, Error *error) {
  if (fflush(output->stream) != 0 || ferror(output->stream)) return abandon(output, error);
  if (output->temporary && fsync(fileno(output->stream)) != 0 && errno != EINVAL) return abandon(output, error);
  int closed = fclose(output->stream);
  output->stream = NULL;
  if (closed != 0) return abandon(output, error);
  if (output->temporary) {
    if (rename(output->temporary, output->path) != 0) return abandon(output, error);
    sync_folder_of(output->path);
  }
  free(output->temporary);
  free(output->path);
  *output = (Output){0};
  return true;
}

void output_discard(Output *output) {
  if (output->stream) (void)fclose(output->stream);
  if (output->temporary) unlink(output->temporary);
  free(output->temporary);
  free(output->path);
  *output = (Output){0};
}

bool file_write(const char *path, const void *data, size_t size, Error *error) {
  return file_write_through(path, NULL, data, size, error);
}

bool file_write_through(const char *path, const char *reserved_name, const void *data, size_t size, Error *error) {
  Output output;
  if (!open_beside(&output, path, reserved_name, error)) return false;
  if (size && fwrite(data, 1, size, output.stream) != size) return abandon(&output, error);
  return output_commit(&output, error);
}

bool file_is_same(const char *first, const char *second) {
  struct stat one;
  struct stat other;
  return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

/* 0, or why the directory is still not there. */
static int create_one_directory(const char *path) {
  if (mkdir(path, ACCESSPERMS) == 0) return 0;
  int cause = errno;
  struct stat status;
  if (stat(path, &status) != 0) return cause;
  return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
}

bool directory_create(const char *path, Error *error) {
  char *partial = alloc_format("%s", path);
  int cause = 0;
  for (size_t i = 1; i < strlen(path) && !cause; i++) {
    if (path[i] != '/') continue;
    partial[i] = '\0';
    cause = create_one_directory(partial);
    partial[i] = '/';
  }
  free(partial);
  if (!cause) cause = create_one_directory(path);
  return !cause || error_set(error, "%s: the directory cannot be created: %s", path, strerror(cause));
}
