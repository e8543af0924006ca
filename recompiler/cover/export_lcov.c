/* An lcov tracefile: for each source file its functions, branches and lines. */
#include "recompiler/cover/outputs.h"
#include "recompiler/cover/sources.h"

#include <inttypes.h>

/* A function's entry or a conditional branch, at its line. */
typedef struct {
  uint32_t line, instruction;
} Mention;

typedef VECTOR(Mention) Mentions;

static int compare_mentions(const void *first, const void *second) {
  const Mention *a = first, *b = second;
  return a->line == b->line ? ORDER(a->instruction, b->instruction) : ORDER(a->line, b->line);
}

/* The part of a sorted list that concerns some lines. */
static Mentions mentions_between(const Mentions *all, uint32_t first_line, uint32_t end_line) {
  size_t first = VECTOR_LOWER_BOUND(all, (&(Mention){first_line, 0}), compare_mentions);
  size_t end = VECTOR_LOWER_BOUND(all, (&(Mention){end_line, 0}), compare_mentions);
  return first < end && all->items ? (Mentions){all->items + first, end - first, 0} : (Mentions){0};
}

/* A comma would end the name. */
static void write_name(const Report *report, const ReportInstruction *entry, FILE *stream) {
  for (const char *c = report->functions.items[entry->function].name; *c; c++) fputc(*c == ',' ? ';' : *c, stream);
  fputc('\n', stream);
}

static void write_functions(const Report *report, Mentions entries, FILE *stream) {
  size_t hit = 0;
  for (size_t i = 0; i < entries.count; i++) {
    fprintf(stream, "FN:%u,", report->lines.items[entries.items[i].line].number);
    write_name(report, &report->instructions.items[entries.items[i].instruction], stream);
  }
  for (size_t i = 0; i < entries.count; i++) {
    const ReportInstruction *entry = &report->instructions.items[entries.items[i].instruction];
    uint64_t calls = report->functions.items[entry->function].calls;
    fprintf(stream, "FNDA:%" PRIu64 ",", calls ? calls : entry->count);
    write_name(report, entry, stream);
    hit += calls || entry->count;
  }
  fprintf(stream, "FNF:%zu\nFNH:%zu\n", entries.count, hit);
}

static void write_branches(const Report *report, Mentions branches, FILE *stream) {
  size_t hit = 0;
  unsigned block = 0;
  for (size_t i = 0; i < branches.count; i++) {
    const ReportInstruction *branch = &report->instructions.items[branches.items[i].instruction];
    block = i && branches.items[i - 1].line == branch->line ? block + 1 : 0;
    const uint64_t outcomes[] = {branch->count - branch->taken, branch->taken};
    for (unsigned taken = 0; taken < 2; taken++) {
      fprintf(stream, "BRDA:%u,%u,%u,", report->lines.items[branch->line].number, block, taken);
      if (branch->count)
        fprintf(stream, "%" PRIu64 "\n", outcomes[taken]);
      else
        fputs("-\n", stream);
      hit += outcomes[taken] > 0;
    }
  }
  fprintf(stream, "BRF:%zu\nBRH:%zu\n", 2 * branches.count, hit);
}

static void write_lines(const Report *report, uint32_t first, uint32_t end, FILE *stream) {
  for (uint32_t i = first; i < end; i++)
    fprintf(stream, "DA:%u,%" PRIu64 "\n", report->lines.items[i].number, report->lines.items[i].count);
  Ratio run = report_lines_run(report, first, end);
  fprintf(stream, "LF:%" PRIu64 "\nLH:%" PRIu64 "\n", run.whole, run.part);
}

void write_lcov(const Report *report, const OutputOptions *options, FILE *stream) {
  Mentions entries = {0}, branches = {0};
  for (uint32_t i = 0; i < report->instructions.count; i++) {
    const ReportInstruction *instruction = &report->instructions.items[i];
    if (instruction->line == REPORT_NONE || !instruction->certain) continue;
    if (report->functions.items[instruction->function].first == i)
      VECTOR_PUSH(&entries, (Mention){instruction->line, i});
    if (report_is_conditional_branch(instruction)) VECTOR_PUSH(&branches, (Mention){instruction->line, i});
  }
  VECTOR_SORT(&entries, compare_mentions);
  VECTOR_SORT(&branches, compare_mentions);
  for (uint32_t first = 0, end; first < report->lines.count; first = end) {
    end = report_file_end(report, first);
    char *path = source_locate(report->files.items[report->lines.items[first].file], options->source_folder);
    fprintf(stream, "TN:\nSF:%s\n", path);
    free(path);
    write_functions(report, mentions_between(&entries, first, end), stream);
    write_branches(report, mentions_between(&branches, first, end), stream);
    write_lines(report, first, end, stream);
    fputs("end_of_record\n", stream);
  }
  free(entries.items);
  free(branches.items);
}
