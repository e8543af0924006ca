/* Cuts a program into shards, each one module, and compiles them on several threads. */
#include "recompiler/emit/emit.h"

#include "recompiler/emit/backend.h"
#include "recompiler/emit/index.h"
#include "recompiler/emit/ranking.h"
#include "recompiler/emit/readable.h"
#include "recompiler/lift/lift.h"
#include "recompiler/parallel.h"
#include "runtime/core/bios/bios.h"
#include "runtime/support/file.h"

#include <pthread.h>
#include <unistd.h>
#include <utime.h>

enum {
  /* Most shards are cut by address, so that a change to the program leaves most of them as they were. */
  SHARD_SHIFT = 13,
  SHARD_INSTRUCTIONS = 2500,
  OBJECT_SIZE_LIMIT = 1 << 28,
};

/* One with no regions is the index. */
typedef struct {
  VECTOR(uint32_t) regions;
  size_t instructions;
  bool thorough;
  char *path;
} Shard;

typedef struct {
  const Plan *plan;
  const EmitOptions *options;
  VECTOR(Shard) shards;
  pthread_mutex_t lock; /* for the rest */
  size_t done, total;
  bool failed;
  Error *error;
} Build;

static bool has_room(const Shard *shard, const Program *program, const ProgramRegion *region) {
  if (shard->thorough) return shard->instructions < SHARD_INSTRUCTIONS / 2;
  uint32_t first = program->regions.items[shard->regions.items[0]].address;
  return shard->instructions < SHARD_INSTRUCTIONS && (first ^ region->address) >> SHARD_SHIFT == 0;
}

static void add_shards(Build *build, const bool *favoured, bool thorough) {
  const Program *program = build->plan->program;
  Shard *shard = NULL;
  for (uint32_t i = 0; i < program->regions.count; i++) {
    const ProgramRegion *region = &program->regions.items[i];
    if (favoured[i] != thorough) continue;
    if (!shard || !has_room(shard, program, region)) {
      VECTOR_PUSH(&build->shards, (Shard){.thorough = thorough});
      shard = &build->shards.items[build->shards.count - 1];
    }
    VECTOR_PUSH(&shard->regions, i);
    shard->instructions += region->instructions.count;
    build->total += region->instructions.count;
  }
}

static bool write_object(Backend *backend, const char *path, Error *error) {
  LLVMMemoryBufferRef object =
      backend_optimise(backend, error) ? backend_generate(backend, LLVMObjectFile, error) : NULL;
  if (!object) return false;
  bool written = file_write(path, LLVMGetBufferStart(object), LLVMGetBufferSize(object), error);
  LLVMDisposeMemoryBuffer(object);
  return written;
}

static bool file_copy(const char *from, const char *to, Error *error) {
  Bytes bytes;
  if (!file_read(from, OBJECT_SIZE_LIMIT, &bytes, error)) return false;
  bool copied = bytes.size && file_write(to, bytes.data, bytes.size, error);
  free(bytes.data);
  return copied;
}

/* The build links its own copy of a cached object, so that trimming the cache meanwhile does no harm. A cache that
 * cannot be used is no error. */
static bool write_cached_object(Backend *backend, const char *cache_folder, const char *path, Error *error) {
  char *name = backend_content_name(backend), *cached = alloc_format("%s/%s.o", cache_folder, name);
  Error ignored;
  bool written = file_copy(cached, path, &ignored);
  if (written)
    utime(cached, NULL);
  else if ((written = write_object(backend, path, error)))
    file_copy(path, cached, &ignored);
  free(cached);
  free(name);
  return written;
}

static void lift_shard(const Backend *backend, const Plan *plan, const Shard *shard, const char *listing_name) {
  LineTable lines = listing_name ? line_table_open(backend->module, listing_name) : (LineTable){0};
  for (size_t i = 0; i < shard->regions.count; i++)
    lift_region(backend->module, listing_name ? &lines : NULL, plan, shard->regions.items[i]);
  if (listing_name) line_table_close(&lines);
}

static bool compile_shard(const Build *build, const Shard *shard, Error *error) {
  const EmitOptions *options = build->options;
  Backend backend;
  if (!backend_open(&backend, options->target, shard->thorough, options->host_only, error)) return false;
  if (shard->regions.count)
    lift_shard(&backend, build->plan, shard, options->listing_name);
  else
    index_define(backend.module, build->plan, options->bios, &options->edition);
  bool written = options->cache_folder && shard->regions.count
                     ? write_cached_object(&backend, options->cache_folder, shard->path, error)
                     : write_object(&backend, shard->path, error);
  backend_close(&backend);
  return written;
}

static void run_shard(void *context, size_t index) {
  Build *build = context;
  Shard *shard = &build->shards.items[index];
  pthread_mutex_lock(&build->lock);
  bool failed = build->failed;
  pthread_mutex_unlock(&build->lock);
  if (failed) return;

  Error error;
  shard->path = alloc_format("%s/code%04zu.o", build->options->folder, index);
  bool compiled = compile_shard(build, shard, &error);
  pthread_mutex_lock(&build->lock);
  if (!compiled) build->failed = true, *build->error = error;
  build->done += shard->instructions;
  if (build->options->progress) build->options->progress(build->options->progress_context, build->done, build->total);
  pthread_mutex_unlock(&build->lock);
}

static bool emit_objects(const Plan *plan, const EmitOptions *options, EmittedFiles *files, Error *error) {
  Build build = {.plan = plan, .options = options, .lock = PTHREAD_MUTEX_INITIALIZER, .error = error};
  bool *favoured = ranking_choose(plan->program);
  add_shards(&build, favoured, true);
  add_shards(&build, favoured, false);
  free(favoured);
  parallel_for(build.shards.count, options->threads, run_shard, &build);
  VECTOR_PUSH(&build.shards, (Shard){0}); /* the index needs every recipe */
  run_shard(&build, build.shards.count - 1);
  for (size_t i = 0; i < build.shards.count; i++) {
    if (build.failed)
      free(build.shards.items[i].path);
    else
      VECTOR_PUSH(files, build.shards.items[i].path);
    free(build.shards.items[i].regions.items);
  }
  free(build.shards.items);
  return !build.failed;
}

static bool write_text(Backend *backend, const GuestLines *lines, const EmitOptions *options, const char *path,
                       Error *error) {
  bool keeps_table = options->listing_name;
  if (options->format == EMIT_LLVM) return readable_write_ir(lines, backend->module, keeps_table, path, error);
  LLVMMemoryBufferRef assembly = backend_generate(backend, LLVMAssemblyFile, error);
  if (!assembly) return false;
  bool written = readable_write_assembly(lines, assembly, keeps_table, path, error);
  LLVMDisposeMemoryBuffer(assembly);
  return written;
}

/* Text is one module. Its comments come from a line table. */
static bool emit_text(const Plan *plan, const GuestLines *lines, const EmitOptions *options, EmittedFiles *files,
                      Error *error) {
  Backend backend;
  if (!backend_open(&backend, options->target, true, options->host_only, error)) return false;
  LLVMContextSetDiscardValueNames(backend.context, false);
  LLVMSetTargetMachineAsmVerbosity(backend.machine, true);
  Shard all = {0};
  for (uint32_t i = 0; i < plan->program->regions.count; i++) VECTOR_PUSH(&all.regions, i);
  lift_shard(&backend, plan, &all, options->listing_name ? options->listing_name : "guest");
  free(all.regions.items);
  index_define(backend.module, plan, options->bios, &options->edition);
  char *path = alloc_format("%s/code.%s", options->folder, options->format == EMIT_LLVM ? "ll" : "s");
  bool written = backend_optimise(&backend, error) && write_text(&backend, lines, options, path, error);
  backend_close(&backend);
  if (written)
    VECTOR_PUSH(files, path);
  else
    free(path);
  return written;
}

bool emit_program(const Rom *rom, const Program *program, const EmitOptions *options, EmittedFiles *files,
                  Error *error) {
  Plan plan = {.rom = rom,
               .bios = options->bios ? options->bios : bios_image,
               .program = program,
               .counting = options->counting,
               .has_registers = !options->target->is_wasm,
               .barriers = options->barriers,
               .barrier_count = options->barrier_count};
  plan_make(&plan);
  backend_initialise();
  *files = (EmittedFiles){0};
  bool is_text = options->format != EMIT_OBJECTS;
  GuestLines lines = is_text || options->listing_name ? readable_list(&plan) : (GuestLines){0};
  bool emitted =
      (!options->listing_name || readable_write_listing(&lines, options->listing_path, error)) &&
      (is_text ? emit_text(&plan, &lines, options, files, error) : emit_objects(&plan, options, files, error));
  readable_free(&lines);
  plan_free(&plan);
  return emitted;
}
