/* A table of functions, after RFC 4180. */
#include "recompiler/cover/outputs.h"

#include <inttypes.h>
#include <string.h>

/* A spreadsheet would run a cell that starts like a formula, so such a one starts with an apostrophe. */
static void write_text(const char *text, FILE *stream) {
  char first = text[strspn(text, " ")];
  fputs(first && strchr("=+-@", first) ? "\"'" : "\"", stream);
  for (; *text; text++) {
    if (*text == '"') fputc('"', stream);
    fputc(*text, stream);
  }
  fputc('"', stream);
}

static void write_row(const Report *report, const ReportFunction *function, FILE *stream) {
  const ReportInstruction *entry = report_entry(report, function);
  const Tally *tally = &function->tally;
  write_text(function->name, stream);
  fprintf(stream, ",0x%08X,%s,%s,", entry->address & ~1u, entry->address & 1 ? "Thumb" : "ARM",
          report_memory_name(entry->address));
  if (entry->overlay) fprintf(stream, "%u", entry->overlay);
  fputc(',', stream);
  if (report_origin(report, entry) != REPORT_NONE) fprintf(stream, "0x%06X", report_origin(report, entry));
  const uint64_t counts[] = {tally->known,    tally->speculative, tally->translated, tally->executed, tally->missed,
                             tally->branches, tally->taken,       function->calls,   tally->count,    tally->cycles};
  for (size_t i = 0; i < COUNT_OF(counts); i++) fprintf(stream, ",%" PRIu64, counts[i]);
  fputc(',', stream);
  if (function->first_frame != REPORT_NONE) fprintf(stream, "%u", function->first_frame);
  fputc(',', stream);
  const ReportLine *line = entry->line == REPORT_NONE ? NULL : &report->lines.items[entry->line];
  if (line) write_text(report->files.items[line->file], stream);
  fputc(',', stream);
  if (line) fprintf(stream, "%u", line->number);
  fputs("\r\n", stream);
}

void write_csv(const Report *report, const OutputOptions *options, FILE *stream) {
  (void)options;
  fputs("name,address,state,memory,overlay,rom_offset,known,speculative,translated,executed,missed,"
        "branch_outcomes,branch_outcomes_seen,calls,executions,cycles,first_frame,file,line\r\n",
        stream);
  for (size_t i = 0; i < report->functions.count; i++) write_row(report, &report->functions.items[i], stream);
}
