/* Reads any bytes as a symbol file: an ELF file, a list or a linker's map. */
#include "recompiler/load/symbols.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Symbols symbols = {0};
  Error error;
  if (symbols_parse("fuzz", data, size, &symbols, &error) != (symbols.count > 0)) abort();
  for (size_t i = 0; i < symbols.count; i++) {
    const Symbol *symbol = &symbols.items[i];
    if (symbol->kind == SYMBOL_FUNCTION && !symbols_name_at(&symbols, symbol->address)) abort();
  }
  symbols_free(&symbols);
  return 0;
}
