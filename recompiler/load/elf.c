#include "recompiler/load/elf.h"

#include "hw/memory.h"
#include "recompiler/load/image.h"

#include <libelf.h>
#include <string.h>

/* Bytes of the file that belong in the image. */
typedef struct {
  uint32_t load_address, run_address;
  uint32_t file_offset, size;
} Piece;

typedef VECTOR(Piece) Pieces;

bool elf_has_magic(const uint8_t *data, size_t size) { return size >= SELFMAG && memcmp(data, ELFMAG, SELFMAG) == 0; }

static bool damaged(const char *name, const char *how, Error *error) {
  return error_set(error, "%s: this ELF file is damaged: %s", name, how);
}

static bool check_header(const char *name, const uint8_t *data, size_t size, Elf32_Ehdr *header, Error *error) {
  if (size < sizeof *header) return damaged(name, "its header is cut short", error);
  memcpy(header, data, sizeof *header);
  if (header->e_ident[EI_CLASS] != ELFCLASS32 || header->e_ident[EI_DATA] != ELFDATA2LSB || header->e_machine != EM_ARM)
    return error_set(error, "%s: this ELF file is not for 32-bit little-endian ARM, as the Game Boy Advance is", name);
  if (header->e_type != ET_EXEC) return error_set(error, "%s: this ELF file is not a linked, static program", name);
  if (header->e_phoff + (uint64_t)header->e_phnum * sizeof(Elf32_Phdr) > size ||
      header->e_shoff + (uint64_t)header->e_shnum * sizeof(Elf32_Shdr) > size)
    return damaged(name, "it is cut short", error);
  if (header->e_phoff % 4 || header->e_shoff % 4) return damaged(name, "its tables are misaligned", error);
  return true;
}

static uint32_t load_address(const Elf32_Shdr *section, const Elf32_Phdr *segments, size_t count) {
  for (size_t i = 0; i < count; i++) {
    uint32_t within = section->sh_offset - segments[i].p_offset;
    if (segments[i].p_type == PT_LOAD && within < segments[i].p_filesz) return segments[i].p_paddr + within;
  }
  return section->sh_addr;
}

/* Sections come first, since a segment may also hold the ELF headers and padding. */
static bool list_pieces(Elf *elf, Pieces *pieces) {
  size_t count = 0;
  const Elf32_Phdr *segments = elf32_getphdr(elf);
  if (!segments || elf_getphdrnum(elf, &count) != 0) return false;
  for (Elf_Scn *scan = elf_nextscn(elf, NULL); scan; scan = elf_nextscn(elf, scan)) {
    const Elf32_Shdr *section = elf32_getshdr(scan);
    if (!section) return false;
    if (!(section->sh_flags & SHF_ALLOC) || section->sh_type == SHT_NOBITS || !section->sh_size) continue;
    VECTOR_PUSH(pieces, (Piece){load_address(section, segments, count), section->sh_addr, section->sh_offset,
                                section->sh_size});
  }
  if (pieces->count) return true;
  for (const Elf32_Phdr *segment = segments; segment < segments + count; segment++)
    if (segment->p_type == PT_LOAD && segment->p_filesz)
      VECTOR_PUSH(pieces, (Piece){segment->p_paddr, segment->p_vaddr, segment->p_offset, segment->p_filesz});
  return true;
}

static bool measure(const char *name, const Pieces *pieces, size_t file_size, Rom *rom, Error *error) {
  if (!pieces->count) return error_set(error, "%s: this ELF file holds no code or data", name);
  rom->multiboot = true;
  for (size_t i = 0; i < pieces->count; i++) rom->multiboot &= !address_in_rom(pieces->items[i].load_address);
  uint32_t base = rom->multiboot ? EWRAM_BASE : ROM_BASE;
  uint32_t room = rom->multiboot ? EWRAM_SIZE : ROM_WINDOW;
  for (const Piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
    if ((uint64_t)piece->file_offset + piece->size > file_size) return damaged(name, "a section is cut short", error);
    uint32_t offset = piece->load_address - base;
    if (offset >= room)
      return error_set(error, "%s: a section is loaded at 0x%08X, outside %s; link it for the Game Boy Advance", name,
                       piece->load_address, rom->multiboot ? "both the cartridge and EWRAM" : "the cartridge");
    if (piece->size > room - offset)
      return rom->multiboot ? error_set(error, "%s: is larger than 256 KiB, the most that multiboot loads", name)
                            : image_too_large(name, error);
    if (offset + piece->size > rom->size) rom->size = offset + piece->size;
  }
  return true;
}

static void assemble(const uint8_t *data, const Pieces *pieces, uint32_t entry, Rom *rom) {
  uint32_t base = rom->multiboot ? EWRAM_BASE : ROM_BASE;
  rom->data = alloc_zeroed((size_t)rom->size + 4, 1);
  /* The console starts at the image's first word. Unless the program puts something there, that leads to its entry. */
  if (entry - base < rom->size && entry % 4 == 0) {
    uint32_t jump = 0xEA000000 | ((entry - base - 8) >> 2 & 0xFFFFFF);
    memcpy(rom->data, &jump, sizeof jump);
  }
  for (const Piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
    uint32_t offset = piece->load_address - base;
    memcpy(rom->data + offset, data + piece->file_offset, piece->size);
    if (piece->run_address != piece->load_address && !address_in_rom(piece->run_address))
      VECTOR_PUSH(&rom->sections, (RomSection){piece->run_address, offset, piece->size});
  }
}

bool elf_flatten(const char *name, const uint8_t *data, size_t size, Rom *rom, Error *error) {
  Elf32_Ehdr header = {0};
  if (!check_header(name, data, size, &header, error)) return false;
  elf_version(EV_CURRENT);
  Elf *elf = elf_memory((char *)data, size); /* only read */
  Pieces pieces = {0};
  bool done = (elf && list_pieces(elf, &pieces)) || damaged(name, "its tables cannot be read", error);
  elf_end(elf);
  done = done && measure(name, &pieces, size, rom, error);
  if (done) assemble(data, &pieces, header.e_entry, rom);
  free(pieces.items);
  return done;
}
