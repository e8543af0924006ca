/* The symbol table of an ELF file. */
#include "recompiler/load/symbol_formats.h"

#include "hw/memory.h"

#include <libelf.h>

typedef struct {
  Elf *elf;
  const Elf32_Phdr *segments;
  size_t segment_count;
  bool multiboot;
} ElfFile;

static void read_segments(ElfFile *file) {
  file->segments = elf32_getphdr(file->elf);
  if (!file->segments || elf_getphdrnum(file->elf, &file->segment_count)) file->segment_count = 0;
  file->multiboot = true;
  for (size_t i = 0; i < file->segment_count; i++) {
    const Elf32_Phdr *segment = &file->segments[i];
    if (segment->p_type == PT_LOAD && segment->p_filesz && address_in_rom(segment->p_paddr)) file->multiboot = false;
  }
}

/* Overlays share addresses, so a symbol's segment is found by its place in the file. */
static uint32_t image_offset(const ElfFile *file, const Elf32_Shdr *section, uint32_t address) {
  if (section->sh_type == SHT_NOBITS || address - section->sh_addr >= section->sh_size) return SYMBOL_NO_OFFSET;
  uint32_t place = section->sh_offset + (address - section->sh_addr);
  for (size_t i = 0; i < file->segment_count; i++) {
    const Elf32_Phdr *segment = &file->segments[i];
    if (segment->p_type == PT_LOAD && place - segment->p_offset < segment->p_filesz)
      return symbols_image_offset(segment->p_paddr + (place - segment->p_offset), file->multiboot);
  }
  return SYMBOL_NO_OFFSET;
}

static void add_symbol(const ElfFile *file, const Elf32_Sym *entry, const char *name, Symbols *symbols) {
  Symbol symbol = {.address = entry->st_value, .size = entry->st_size, .offset = SYMBOL_NO_OFFSET};
  switch (ELF32_ST_TYPE(entry->st_info)) {
  case STT_NOTYPE: symbol.kind = SYMBOL_LABEL; break;
  case STT_OBJECT: symbol.kind = SYMBOL_OBJECT; break;
  case STT_FUNC: symbol.kind = SYMBOL_FUNCTION; break;
  case STT_ARM_TFUNC:
    symbol.kind = SYMBOL_FUNCTION;
    symbol.address |= 1;
    break;
  default: return;
  }
  if (entry->st_shndx == SHN_ABS) {
    if (symbol.kind == SYMBOL_LABEL) return; /* a constant */
    symbol.offset = symbols_image_offset(symbol_start(&symbol), false);
  } else {
    const Elf32_Shdr *section = elf32_getshdr(elf_getscn(file->elf, entry->st_shndx));
    if (!section || !(section->sh_flags & SHF_ALLOC)) return;
    symbol.offset = image_offset(file, section, symbol_start(&symbol));
  }
  symbols_add(symbols, name, symbol);
}

static bool read_tables(const ElfFile *file, Symbols *symbols) {
  for (Elf_Scn *section = elf_nextscn(file->elf, NULL); section; section = elf_nextscn(file->elf, section)) {
    const Elf32_Shdr *header = elf32_getshdr(section);
    if (!header) return false;
    if (header->sh_type != SHT_SYMTAB) continue;
    const Elf_Data *table = elf_getdata(section, NULL);
    if (!table || table->d_type != ELF_T_SYM) return false;
    const Elf32_Sym *entries = table->d_buf;
    for (size_t i = 0; i < table->d_size / sizeof *entries; i++) {
      const char *name = elf_strptr(file->elf, header->sh_link, entries[i].st_name);
      if (name && *name) add_symbol(file, &entries[i], name, symbols);
    }
    break; /* a file has at most one */
  }
  return true;
}

bool symbols_read_elf(const char *name, const uint8_t *data, size_t size, Symbols *symbols, Error *error) {
  elf_version(EV_CURRENT);
  char *image = alloc_copy(data, size); /* libelf may write to it */
  ElfFile file = {.elf = elf_memory(image, size)};
  const Elf32_Ehdr *header = elf32_getehdr(file.elf);
  bool read = false;
  if (!header || header->e_machine != EM_ARM) {
    error_set(error, "%s: not an ELF file for 32-bit ARM", name);
  } else if (header->e_shoff + (uint64_t)header->e_shnum * sizeof(Elf32_Shdr) > size) {
    error_set(error, "%s: this ELF file is truncated", name);
  } else {
    read_segments(&file);
    read = read_tables(&file, symbols) || error_set(error, "%s: the symbol table is damaged", name);
  }
  elf_end(file.elf);
  free(image);
  return read;
}
