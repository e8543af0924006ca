#include "recompiler/load/unpack.h"

#include "hw/memory.h"
#include "recompiler/load/image.h"
#include "runtime/support/alloc.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>

enum {
  MAX_MEMBERS = 100000,
  MAX_SKIPPED = 1 << 30, /* bytes unpacked only to get past them, where members cannot be reached directly */
  LISTED_LENGTH = 700,   /* of the choices in a message */
  BLOCK_SIZE = 1 << 16,
};

/* How likely a name is to be the ROM's. */
typedef enum { RANK_NONE, RANK_FILE, RANK_BINARY, RANK_ELF, RANK_ROM } Rank;

typedef struct {
  char *name;
  size_t position;
  Rank rank;
} Member;

typedef VECTOR(Member) Members;

typedef struct {
  const char *name;
  const uint8_t *data;
  size_t size;
  Error *error;
} Archive;

static const char *const magics[] = {"PK\3\4",      "PK\5\6", "7z\xBC\xAF\x27\x1C", "Rar!\x1A\7", "\x1F\x8B\x08",
                                     "\xFD\x37zXZ", "BZh",    "\x28\xB5\x2F\xFD"};

static const struct {
  const char *extension;
  Rank rank;
} ranks[] = {{".gba", RANK_ROM}, {".agb", RANK_ROM}, {".mb", RANK_ROM}, {".elf", RANK_ELF}, {".bin", RANK_BINARY}};

bool unpack_recognises(const uint8_t *data, size_t size) {
  /* A ROM starts with an ARM branch, whose offset could spell a short magic number. */
  if (size < 4 || data[3] == 0xEA) return false;
  for (size_t i = 0; i < COUNT_OF(magics); i++)
    if (size >= strlen(magics[i]) && memcmp(data, magics[i], strlen(magics[i])) == 0) return true;
  const size_t tar_magic = 257;
  return size > tar_magic + 5 && memcmp(data + tar_magic, "ustar", 5) == 0;
}

static bool damaged(const Archive *archive, const char *how) {
  return error_set(archive->error, "%s: this archive is damaged or cannot be unpacked: %s", archive->name,
                   how ? how : "it is cut short");
}

static bool too_large(const Archive *archive) {
  return error_set(archive->error, "%s: unpacks to more than 32 MiB, the most that a Game Boy Advance cartridge holds",
                   archive->name);
}

/* Only decoders that are built into libarchive: the others would start programs. */
static struct archive *reader_open(const Archive *archive) {
  struct archive *reader = archive_read_new();
  archive_read_support_filter_gzip(reader);
  archive_read_support_filter_xz(reader);
  archive_read_support_filter_bzip2(reader);
  archive_read_support_filter_zstd(reader);
  archive_read_support_format_zip(reader);
  archive_read_support_format_7zip(reader);
  archive_read_support_format_rar(reader);
  archive_read_support_format_rar5(reader);
  archive_read_support_format_tar(reader);
  if (archive->data[0] != 'P') archive_read_support_format_raw(reader);
  if (archive_read_open_memory(reader, archive->data, archive->size) == ARCHIVE_OK) return reader;
  damaged(archive, archive_error_string(reader));
  archive_read_free(reader);
  return NULL;
}

static const char *base_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static Rank rank_of(const char *path, const char *wanted) {
  const char *name = base_name(path);
  if (wanted) return strcmp(path, wanted) == 0 ? RANK_ROM : strcmp(name, wanted) == 0 ? RANK_FILE : RANK_NONE;
  if (strncmp(name, "._", 2) == 0) return RANK_NONE; /* what macOS adds beside every file */
  const char *extension = strrchr(name, '.');
  for (size_t i = 0; extension && i < COUNT_OF(ranks); i++)
    if (strcasecmp(extension, ranks[i].extension) == 0) return ranks[i].rank;
  return RANK_FILE;
}

static void members_clear(Members *members) {
  for (size_t i = 0; i < members->count; i++) free(members->items[i].name);
  members->count = 0;
}

/* Keeps the members of the best rank so far. */
static void consider(Members *best, struct archive_entry *entry, size_t position, const char *wanted) {
  const char *name = archive_entry_pathname(entry);
  if (!name) name = "(unnamed)";
  Rank rank = archive_entry_filetype(entry) == AE_IFREG ? rank_of(name, wanted) : RANK_NONE;
  if (rank == RANK_NONE || (best->count && rank < best->items[0].rank)) return;
  if (best->count && rank > best->items[0].rank) members_clear(best);
  VECTOR_PUSH(best, (Member){alloc_format("%s", name), position, rank});
}

static bool list_members(const Archive *archive, struct archive *reader, const char *wanted, Members *best) {
  uint64_t skipped = 0;
  for (size_t position = 0; position < MAX_MEMBERS; position++) {
    struct archive_entry *entry;
    int status = archive_read_next_header(reader, &entry);
    if (status == ARCHIVE_EOF) return true;
    if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) return damaged(archive, archive_error_string(reader));
    consider(best, entry, position, wanted);
    if (archive_format(reader) == ARCHIVE_FORMAT_RAW) return true;
    if (archive_filter_code(reader, 0) == ARCHIVE_FILTER_NONE) continue;
    skipped += (uint64_t)archive_entry_size(entry);
    if (archive_entry_size(entry) > IMAGE_LIMIT || skipped > MAX_SKIPPED)
      return error_set(archive->error, "%s: unpacks to more than 32 MiB, too much to search for a ROM; unpack it first",
                       archive->name);
  }
  return error_set(archive->error, "%s: holds more than %d files", archive->name, MAX_MEMBERS);
}

static bool offer_choices(const Archive *archive, const Members *members) {
  char list[sizeof archive->error->message] = "";
  size_t length = 0, listed = 0;
  for (; listed < members->count && length < LISTED_LENGTH; listed++)
    length += (size_t)snprintf(list + length, sizeof list - length, "%s\"%.200s\"", listed ? ", " : "",
                               members->items[listed].name);
  return error_set(archive->error, "%s: holds %zu %s; choose one as '%s#NAME': %s%s", archive->name, members->count,
                   members->items[0].rank == RANK_FILE ? "files, none named like a ROM" : "ROMs", archive->name, list,
                   listed < members->count ? " and more" : "");
}

static bool choose_member(const Archive *archive, const char *wanted, size_t *position) {
  struct archive *reader = reader_open(archive);
  if (!reader) return false;
  Members best = {0};
  bool done = list_members(archive, reader, wanted, &best);
  archive_read_free(reader);
  if (done && best.count == 1)
    *position = best.items[0].position;
  else if (done && best.count)
    done = offer_choices(archive, &best);
  else if (done)
    done = error_set(archive->error, "%s: this archive holds no %s", archive->name, wanted ? wanted : "ROM");
  members_clear(&best);
  free(best.items);
  return done;
}

/* Unpacks into `contents` if it has data, and otherwise only sets its size. */
static bool read_data(const Archive *archive, struct archive *reader, Bytes *contents) {
  uint8_t block[BLOCK_SIZE];
  size_t limit = contents->data ? contents->size : ROM_WINDOW, total = 0;
  for (la_ssize_t count; (count = archive_read_data(reader, block, sizeof block)) != 0; total += (size_t)count) {
    if (count < 0) return damaged(archive, archive_error_string(reader));
    if (total == 0 && !contents->data) limit = image_size_limit(block, (size_t)count);
    if ((size_t)count > limit - total) return too_large(archive);
    if (contents->data) memcpy(contents->data + total, block, (size_t)count);
  }
  contents->size = total;
  return true;
}

static bool seek_member(const Archive *archive, struct archive *reader, size_t position) {
  struct archive_entry *entry = NULL;
  uint64_t skipped = 0;
  for (size_t i = 0; i <= position; i++) {
    int status = archive_read_next_header(reader, &entry);
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) return damaged(archive, archive_error_string(reader));
    if (archive_format(reader) != ARCHIVE_FORMAT_ZIP) skipped += (uint64_t)archive_entry_size(entry);
    if (skipped > MAX_SKIPPED) return too_large(archive);
  }
  if (archive_format(reader) == ARCHIVE_FORMAT_RAW && archive_filter_code(reader, 0) == ARCHIVE_FILTER_NONE)
    return damaged(archive, "its header is not valid");
  if (archive_entry_is_encrypted(entry))
    return error_set(archive->error, "%s: this archive has a password; unpack it first", archive->name);
  return archive_entry_size(entry) <= IMAGE_LIMIT || too_large(archive);
}

/* libarchive does not look at the trailer of a gzip file: a CRC, then the size of its last part. */
static bool check_gzip_trailer(const Archive *archive, struct archive *reader, const Bytes *contents) {
  bool is_gzip = archive_format(reader) == ARCHIVE_FORMAT_RAW && archive_filter_code(reader, 0) == ARCHIVE_FILTER_GZIP;
  if (!is_gzip || archive_filter_count(reader) != 2 || archive->size < 8) return true;
  uint32_t crc = image_word(archive->data, archive->size, archive->size - 8);
  uint32_t last = image_word(archive->data, archive->size, archive->size - 4);
  if (last <= contents->size && crc32(0, contents->data + contents->size - last, last) == crc) return true;
  return damaged(archive, "its checksum is wrong");
}

static bool read_member(const Archive *archive, size_t position, Bytes *contents) {
  struct archive *reader = reader_open(archive);
  if (!reader) return false;
  bool done = seek_member(archive, reader, position) && read_data(archive, reader, contents) &&
              (!contents->data || check_gzip_trailer(archive, reader, contents));
  archive_read_free(reader);
  return done;
}

bool unpack(const char *name, const uint8_t *data, size_t size, const char *member, Bytes *contents, Error *error) {
  /* libarchive converts names to the thread's locale, and drops those that do not fit. */
  locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  locale_t previous = uselocale(unicode);

  const Archive archive = {name, data, size, error};
  *contents = (Bytes){0};
  size_t position = 0;
  bool done = choose_member(&archive, member, &position) && read_member(&archive, position, contents);
  if (done) {
    contents->data = alloc_zeroed(contents->size + 1, 1);
    done = read_member(&archive, position, contents);
  }
  if (!done) {
    free(contents->data);
    *contents = (Bytes){0};
  }

  uselocale(previous);
  if (unicode) freelocale(unicode);
  return done;
}
