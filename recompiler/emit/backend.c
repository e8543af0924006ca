#include "recompiler/emit/backend.h"

#include "hw/types.h"
#include "recompiler/emit/gates.h"
#include "runtime/support/alloc.h"

#include <inttypes.h>
#include <llvm-c/Analysis.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/Support.h>
#include <llvm-c/Target.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>
#include <pthread.h>
#include <string.h>
#include <xxhash.h>

/* The lifter has already done what the costly passes would: registers and flags are SSA values, cycles are summed, and
 * what only an exit needs is computed there. */
static const char *passes_of(const Backend *backend) {
  return backend->thorough ? "function(instcombine<no-verify-fixpoint>,simplifycfg)" : "function(simplifycfg,dce)";
}

/* These take a third of the code generator's time, and find nothing in such code. */
static const char *const generator_options[] = {
    "gbaot",
    "-enable-misched=false",
    "-disable-cgp",
    "-disable-lsr",
    "-disable-constant-hoisting",
    "-disable-machine-licm",
    "-disable-postra-machine-licm",
    "-disable-machine-cse",
    "-disable-machine-sink",
    "-disable-early-taildup",
};

static void initialise(void) {
  LLVMParseCommandLineOptions(COUNT_OF(generator_options), generator_options, "");
  LLVMInitializeAllTargetInfos();
  LLVMInitializeAllTargets();
  LLVMInitializeAllTargetMCs();
  LLVMInitializeAllAsmPrinters();
}

void backend_initialise(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, initialise);
}

static bool fail(Error *error, char *message) {
  error_set(error, "LLVM failed: %s", message);
  LLVMDisposeMessage(message);
  return false;
}

static LLVMTargetMachineRef create_machine(LLVMTargetRef generator, const Target *target, bool thorough,
                                           bool host_only) {
  char *cpu = LLVMGetHostCPUName(), *features = LLVMGetHostCPUFeatures();
  LLVMRelocMode relocation = target->is_wasm ? LLVMRelocStatic : LLVMRelocPIC;
  LLVMTargetMachineRef machine = LLVMCreateTargetMachine(
      generator, target->triple, host_only ? cpu : "", host_only ? features : target->features,
      thorough ? LLVMCodeGenLevelDefault : LLVMCodeGenLevelLess, relocation, LLVMCodeModelSmall);
  LLVMSetTargetMachineFastISel(machine, !thorough);
  LLVMDisposeMessage(cpu);
  LLVMDisposeMessage(features);
  return machine;
}

bool backend_open(Backend *backend, const Target *target, bool thorough, bool host_only, Error *error) {
  LLVMTargetRef generator;
  char *message;
  if (LLVMGetTargetFromTriple(target->triple, &generator, &message)) return fail(error, message);
  *backend = (Backend){.context = LLVMContextCreate(),
                       .machine = create_machine(generator, target, thorough, host_only),
                       .thorough = thorough,
                       .target = target};
  LLVMContextSetDiscardValueNames(backend->context, true);
  backend->module = LLVMModuleCreateWithNameInContext("gbaot", backend->context);
  LLVMSetTarget(backend->module, target->triple);
  LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(backend->machine);
  LLVMSetModuleDataLayout(backend->module, layout);
  LLVMDisposeTargetData(layout);
  return true;
}

void backend_close(Backend *backend) {
  LLVMDisposeModule(backend->module);
  LLVMDisposeTargetMachine(backend->machine);
  LLVMContextDispose(backend->context);
}

char *backend_content_name(const Backend *backend) {
  char *features = LLVMGetTargetMachineFeatureString(backend->machine);
  char *settings = alloc_format("%s %s %s", LLVM_VERSION_STRING, passes_of(backend), features);
  LLVMMemoryBufferRef bitcode = LLVMWriteBitcodeToMemoryBuffer(backend->module);
  XXH128_hash_t hash = XXH3_128bits_withSeed(LLVMGetBufferStart(bitcode), LLVMGetBufferSize(bitcode),
                                             XXH3_64bits(settings, strlen(settings)));
  LLVMDisposeMemoryBuffer(bitcode);
  free(settings);
  LLVMDisposeMessage(features);
  return alloc_format("%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
}

static bool verify(const Backend *backend, Error *error) {
  char *message = NULL;
  if (backend->thorough && LLVMVerifyModule(backend->module, LLVMReturnStatusAction, &message))
    return fail(error, message);
  LLVMDisposeMessage(message);
  return true;
}

static bool run_passes(const Backend *backend, Error *error) {
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  LLVMErrorRef failure = LLVMRunPasses(backend->module, passes_of(backend), backend->machine, options);
  LLVMDisposePassBuilderOptions(options);
  if (!failure) return true;
  char *message = LLVMGetErrorMessage(failure);
  error_set(error, "LLVM failed: %s", message);
  LLVMDisposeErrorMessage(message);
  return false;
}

bool backend_optimise(Backend *backend, Error *error) {
  if (!verify(backend, error) || !run_passes(backend, error)) return false;
  if (!backend->target->is_wasm) return true;
  gates_add(backend->module);
  return verify(backend, error);
}

LLVMMemoryBufferRef backend_generate(Backend *backend, LLVMCodeGenFileType type, Error *error) {
  char *message;
  LLVMMemoryBufferRef buffer;
  if (!LLVMTargetMachineEmitToMemoryBuffer(backend->machine, backend->module, type, &message, &buffer)) return buffer;
  fail(error, message);
  return NULL;
}
