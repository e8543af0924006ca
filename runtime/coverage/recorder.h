/* Gathers a machine's runs as it executes. The dispatcher and translated code make the same calls. */
#pragma once

#include "runtime/coverage/coverage.h"

typedef struct Recorder Recorder;

/* Starts recording as machine->recorder. A machine that interprets, or whose game was built with --coverage, records
 * everything; any other is told only of runs that began where there was no translation. */
void recorder_attach(Machine *machine);
/* Stops recording and hands over the result. */
void recorder_detach(Machine *machine, Coverage *coverage);

/* Around a reset, or the loading of a state. */
void recorder_suspend(Machine *machine);
void recorder_resume(Machine *machine);

/* A run begins at a code address, now. */
void recorder_begin(Machine *machine, uint32_t start);
/* The open run, if there is one, ends now, just before the code address `next`. Unless it branched, the next run to
 * begin at `next` is marked as resumed; so report an interrupt even if no run is open. */
void recorder_end(Machine *machine, uint32_t next, uint32_t target, RunEnding ending);
/* recorder_end with RUN_BRANCHED, then recorder_begin at the target. */
void recorder_branch(Machine *machine, uint32_t next, uint32_t target);
/* The same for translated code, which holds the budget itself and calls this even if there is no recorder. */
void recorder_branch_at(Machine *machine, int32_t budget, uint32_t next, uint32_t target);
/* A polling loop, whose open run has just begun, was skipped: its last run came `times` more, in `cycles` in all. */
void recorder_repeat(Machine *machine, uint32_t times, Cycles cycles);
/* The interpreter ran a load or store at a code address. */
void recorder_access(Recorder *recorder, uint32_t instruction, uint32_t address);
/* Words of Memory.ram marked WATCH_RECORDER are about to change. */
void recorder_code_changed(Machine *machine, uint32_t offset, uint32_t size);
