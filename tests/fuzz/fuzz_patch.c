/* Applies any bytes as a patch. The checksums that guard a patch's body are put right first, so that it is reached. */
#include "recompiler/load/patch.h"
#include "runtime/support/alloc.h"

#include <string.h>
#include <zlib.h>

enum { SOURCE_SIZE = 64, FOOTER_SIZE = 12 };

static void put_checksum(uint8_t *place, const uint8_t *data, size_t size) {
  uint32_t checksum = (uint32_t)crc32_z(0, data, size);
  memcpy(place, &checksum, sizeof checksum);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes source = {alloc_zeroed(SOURCE_SIZE, 1), SOURCE_SIZE}, patch = {alloc_copy(data, size), size}, result;
  if (size > FOOTER_SIZE && data[0] != 'P') {
    put_checksum(patch.data + size - FOOTER_SIZE, source.data, source.size);
    put_checksum(patch.data + size - 4, patch.data, size - 4);
  }
  Error error;
  if (patch_apply("fuzz", &patch, &source, &result, &error)) free(result.data);
  free(patch.data);
  free(source.data);
  return 0;
}
