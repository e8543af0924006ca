#include "recompiler/load/patch.h"

#include "recompiler/load/image.h"
#include "runtime/support/alloc.h"

#include <string.h>
#include <zlib.h>

enum {
  IPS_END = 0x454F46, /* "EOF" where an offset would be */
  MAGIC_SIZE = 4,
  FOOTER_SIZE = 12,
};

typedef enum { BPS_SOURCE_READ, BPS_TARGET_READ, BPS_SOURCE_COPY, BPS_TARGET_COPY } BpsAction;

/* Reading past the end gives zeros and sets `broken`. */
typedef struct {
  const uint8_t *next, *end;
  bool broken;
} Reader;

typedef bool PatchBody(Reader *reader, const Bytes *source, Bytes *result);

static const uint8_t *take(Reader *reader, uint64_t count) {
  if (count > (size_t)(reader->end - reader->next)) reader->broken = true;
  if (reader->broken) return NULL;
  reader->next += count;
  return reader->next - count;
}

static uint32_t take_big_endian(Reader *reader, unsigned size) {
  const uint8_t *bytes = take(reader, size);
  uint32_t value = 0;
  for (unsigned i = 0; bytes && i < size; i++) value = value << 8 | bytes[i];
  return value;
}

/* Seven bits a byte, lowest first; the last byte has its top bit set, and each further byte counts from one. */
static uint64_t take_number(Reader *reader) {
  uint64_t value = 0;
  for (unsigned shift = 0; shift < 49; shift += 7) {
    uint32_t byte = take_big_endian(reader, 1);
    value += (uint64_t)((byte & 0x7F) + (shift > 0)) << shift;
    if (byte & 0x80) return value;
  }
  reader->broken = true;
  return 0;
}

static bool damaged(const char *name, Error *error) {
  return error_set(error, "%s: this patch is damaged or cut short", name);
}

/* Raises `size` to the end of the farthest record, and writes the records too unless `data` is NULL. */
static bool read_ips_records(Reader *reader, uint8_t *data, size_t *size) {
  for (uint32_t offset; (offset = take_big_endian(reader, 3)) != IPS_END;) {
    uint32_t length = take_big_endian(reader, 2);
    const uint8_t *bytes = length ? take(reader, length) : NULL;
    if (bytes && data) memcpy(data + offset, bytes, length);
    if (!bytes) { /* a run of one value */
      length = take_big_endian(reader, 2);
      int value = (int)take_big_endian(reader, 1);
      if (data) memset(data + offset, value, length);
    }
    if (reader->broken) return false;
    if (offset + length > *size) *size = offset + length;
  }
  return true;
}

static bool apply_ips(Reader *reader, const Bytes *source, Bytes *result) {
  Reader ahead = *reader;
  result->size = source->size;
  if (!read_ips_records(&ahead, NULL, &result->size)) return false;
  result->data = memcpy(alloc_zeroed(result->size + 1, 1), source->data, source->size);
  read_ips_records(reader, result->data, &result->size);
  if (reader->end - reader->next == 3) { /* a common extension: the size to cut the result to */
    uint32_t size = take_big_endian(reader, 3);
    if (size < result->size) result->size = size;
  }
  return true;
}

static bool apply_ups(Reader *reader, const Bytes *source, Bytes *result) {
  memcpy(result->data, source->data, source->size < result->size ? source->size : result->size);
  for (uint64_t offset = 0; reader->next < reader->end && !reader->broken; offset++) {
    offset += take_number(reader);
    for (uint32_t change; (change = take_big_endian(reader, 1)) != 0; offset++)
      if (offset < result->size) result->data[offset] ^= (uint8_t)change;
  }
  return !reader->broken;
}

static uint64_t take_bps_step(Reader *reader) {
  uint64_t number = take_number(reader);
  return number & 1 ? -(number >> 1) : number >> 1;
}

/* Byte by byte, since a copy within the result may overlap itself to repeat a pattern. */
static bool copy_from(const Bytes *from, uint64_t offset, uint8_t *to, uint64_t length) {
  if (offset > from->size || length > from->size - offset) return false;
  for (uint64_t i = 0; i < length; i++) to[i] = from->data[offset + i];
  return true;
}

static bool apply_bps(Reader *reader, const Bytes *source, Bytes *result) {
  take(reader, take_number(reader)); /* metadata */
  uint64_t written = 0, cursors[2] = {0, 0};
  while (reader->next < reader->end && !reader->broken) {
    uint64_t command = take_number(reader), length = (command >> 2) + 1;
    BpsAction action = command & 3;
    if (length > result->size - written) return false;
    uint8_t *to = result->data + written;
    if (action == BPS_SOURCE_READ) {
      if (!copy_from(source, written, to, length)) return false;
    } else if (action == BPS_TARGET_READ) {
      const uint8_t *bytes = take(reader, length);
      if (bytes) memcpy(to, bytes, length);
    } else {
      uint64_t *cursor = &cursors[action - BPS_SOURCE_COPY];
      *cursor += take_bps_step(reader);
      if (!copy_from(action == BPS_SOURCE_COPY ? source : result, *cursor, to, length)) return false;
      *cursor += length;
    }
    written += length;
  }
  return !reader->broken && written == result->size;
}

static uint32_t checksum(const uint8_t *data, size_t size) { return (uint32_t)crc32_z(0, data, size); }

/* UPS and BPS share a frame: a magic number, both sizes, a body, and three checksums. */
static bool apply_checked(const char *name, const Bytes *patch, PatchBody *body, const Bytes *source, Bytes *result,
                          Error *error) {
  if (patch->size < MAGIC_SIZE + FOOTER_SIZE) return damaged(name, error);
  size_t footer = patch->size - FOOTER_SIZE;
  uint32_t before = image_word(patch->data, patch->size, footer);
  uint32_t after = image_word(patch->data, patch->size, footer + 4);
  if (image_word(patch->data, patch->size, footer + 8) != checksum(patch->data, patch->size - 4))
    return damaged(name, error);

  uint32_t actual = checksum(source->data, source->size);
  if (actual != before)
    return error_set(error, "%s: this patch is for a ROM with CRC-32 %08X, but this one has %08X%s", name, before,
                     actual, actual == after ? ": it is patched already" : "");

  Reader reader = {patch->data + MAGIC_SIZE, patch->data + footer, false};
  if (take_number(&reader) != source->size) return damaged(name, error);
  uint64_t size = take_number(&reader);
  if (size > IMAGE_LIMIT) return error_set(error, "%s: this patch makes a ROM larger than 32 MiB", name);
  *result = (Bytes){alloc_zeroed(size + 1, 1), size};
  if (!body(&reader, source, result)) return damaged(name, error);
  actual = checksum(result->data, result->size);
  return actual == after ||
         error_set(error, "%s: the patched ROM has CRC-32 %08X, but the patch promises %08X", name, actual, after);
}

static bool starts_with(const Bytes *bytes, const char *magic) {
  return bytes->size >= strlen(magic) && memcmp(bytes->data, magic, strlen(magic)) == 0;
}

static bool apply_any(const char *name, const Bytes *patch, const Bytes *source, Bytes *result, Error *error) {
  if (starts_with(patch, "UPS1")) return apply_checked(name, patch, apply_ups, source, result, error);
  if (starts_with(patch, "BPS1")) return apply_checked(name, patch, apply_bps, source, result, error);
  if (!starts_with(patch, "PATCH")) return error_set(error, "%s: this is not an IPS, UPS or BPS patch", name);
  Reader reader = {patch->data + strlen("PATCH"), patch->data + patch->size, false};
  return apply_ips(&reader, source, result) || damaged(name, error);
}

bool patch_apply(const char *name, const Bytes *patch, const Bytes *source, Bytes *result, Error *error) {
  *result = (Bytes){0};
  if (apply_any(name, patch, source, result, error)) return true;
  free(result->data);
  *result = (Bytes){0};
  return false;
}
