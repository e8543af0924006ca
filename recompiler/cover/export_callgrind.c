/* A callgrind profile, by instruction and line, for KCachegrind and callgrind_annotate. */
#include "recompiler/cover/outputs.h"
#include "recompiler/cover/sources.h"

#include <inttypes.h>

typedef struct {
  const Report *report;
  const OutputOptions *options;
  FILE *stream;
  bool *file_named, *function_named; /* a name is given once, and then by its number */
} Profile;

/* One past the last file stands for none. */
static size_t file_of(const Report *report, const ReportInstruction *instruction) {
  return instruction->line == REPORT_NONE ? report->files.count : report->lines.items[instruction->line].file;
}

static void write_file(Profile *profile, const char *key, size_t file) {
  fprintf(profile->stream, "%s=(%zu)", key, file + 1);
  if (!profile->file_named[file]) {
    const Report *report = profile->report;
    char *path =
        file < report->files.count ? source_locate(report->files.items[file], profile->options->source_folder) : NULL;
    fprintf(profile->stream, " %s", path ? path : "???");
    free(path);
  }
  profile->file_named[file] = true;
  fputc('\n', profile->stream);
}

/* Tools tell functions apart by name, so those of overlays say which. */
static void write_function_name(Profile *profile, const char *key, uint32_t index) {
  const ReportFunction *function = &profile->report->functions.items[index];
  uint32_t overlay = report_entry(profile->report, function)->overlay;
  fprintf(profile->stream, "%s=(%u)", key, index + 1);
  if (!profile->function_named[index]) fprintf(profile->stream, " %s", function->name);
  if (!profile->function_named[index] && overlay) fprintf(profile->stream, " [overlay %u]", overlay);
  profile->function_named[index] = true;
  fputc('\n', profile->stream);
}

static void write_position(Profile *profile, const ReportInstruction *instruction) {
  uint32_t line = instruction->line == REPORT_NONE ? 0 : profile->report->lines.items[instruction->line].number;
  fprintf(profile->stream, "0x%x %u", instruction->address & ~1u, line);
}

static void write_cost(Profile *profile, const ReportInstruction *instruction, uint64_t cycles, uint64_t count) {
  write_position(profile, instruction);
  fprintf(profile->stream, " %" PRIu64 " %" PRIu64 "\n", cycles, count);
}

static void write_call(Profile *profile, const ReportCall *call) {
  const Report *report = profile->report;
  const ReportInstruction *target = &report->instructions.items[call->to];
  write_file(profile, "cfi", file_of(report, report_entry(report, &report->functions.items[target->function])));
  write_function_name(profile, "cfn", target->function);
  fprintf(profile->stream, "calls=%" PRIu64 " ", call->count);
  write_position(profile, target);
  fputc('\n', profile->stream);
  write_cost(profile, &report->instructions.items[call->from], call->cost.cycles, call->cost.executions);
}

static void write_function(Profile *profile, uint32_t index) {
  const Report *report = profile->report;
  const ReportFunction *function = &report->functions.items[index];
  size_t file = file_of(report, report_entry(report, function));
  write_file(profile, "fl", file);
  write_function_name(profile, "fn", index);
  uint32_t call = function->first_call, end_call = call + function->call_count;
  for (uint32_t i = function->first; i < function->first + function->size; i++) {
    const ReportInstruction *instruction = &report->instructions.items[i];
    if (!instruction->count) continue;
    if (instruction->line != REPORT_NONE && file_of(report, instruction) != file) {
      file = file_of(report, instruction);
      write_file(profile, "fi", file);
    }
    write_cost(profile, instruction, instruction->cycles, instruction->count);
    for (; call < end_call && report->calls.items[call].from <= i; call++)
      write_call(profile, &report->calls.items[call]);
  }
  fputc('\n', profile->stream);
}

void write_callgrind(const Report *report, const OutputOptions *options, FILE *stream) {
  fprintf(stream,
          "# callgrind format\nversion: 1\ncreator: gbaot " GBAOT_VERSION "\ncmd: %s\npositions: instr line\n"
          "events: Cycles Instructions\nsummary: %" PRIu64 " %" PRIu64 "\n\n",
          options->rom_name, report->total.cycles + report->bios.cycles, report->total.count + report->bios.count);
  Profile profile = {report, options, stream, alloc_zeroed(report->files.count + 1, sizeof(bool)),
                     alloc_zeroed(report->functions.count, sizeof(bool))};
  for (uint32_t i = 0; i < report->functions.count; i++)
    if (report->functions.items[i].tally.executed) write_function(&profile, i);
  free(profile.file_named);
  free(profile.function_named);
}
