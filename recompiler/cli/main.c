/* The gbaot command: chooses a job, and prints what went wrong with it. */
#include "hw/types.h"
#include "recompiler/cli/build.h"
#include "recompiler/cli/disasm.h"
#include "recompiler/cli/info.h"
#include "recompiler/cli/run.h"
#include "recompiler/cover/cover.h"

#include <errno.h>
#include <llvm/Config/llvm-config.h>
#include <signal.h>
#include <string.h>

typedef struct {
  const char *name;
  CommandBit bit;
  /* Returns the exit status, with a message in `error` unless the cause has been printed. */
  int (*run)(const Arguments *arguments, Error *error);
  const char *operands, *summary, *details;
} Subcommand;

#define ROM_HELP                                                                                                       \
  "ROM is a cartridge or multiboot image or an ARM ELF file. It may be in a .zip, .7z or .gz\n"                        \
  "file; 'games.zip#name.gba' chooses among several.\n"

static const Subcommand subcommands[] = {
    {"build", COMMAND_BUILD, build_command, "ROM -o OUT", "translate a ROM into a program that runs on its own",
     ROM_HELP},
    {"run", COMMAND_RUN, run_command, "ROM [game options]", "translate into the user's cache if need be, then play",
     "Code that a run had to interpret is translated when it ends, for the next start.\n\n" ROM_HELP},
    {"info", COMMAND_INFO, info_command, "ROM [--json]", "show the header, the cartridge hardware and the code found",
     ROM_HELP},
    {"disasm", COMMAND_DISASM, disasm_command, "ROM", "list the code found",
     "A '>' marks an instruction that a branch may arrive at.\n\n" ROM_HELP},
};

static void print_overview(FILE *stream) {
  enum { SUMMARY_COLUMN = 25 };
  fputs("Usage: gbaot COMMAND ...\n\nTranslates Game Boy Advance ROMs into native programs.\n\n", stream);
  for (const Subcommand *command = subcommands; command < subcommands + COUNT_OF(subcommands); command++)
    fprintf(stream, "  %s %-*s%s\n", command->name, SUMMARY_COLUMN - (int)strlen(command->name), command->operands,
            command->summary);
  fputs("  cover ...                 report, export, merge and compare what runs executed\n"
        "  --version                 print the version\n\n"
        "'gbaot COMMAND --help' lists a command's options.\n",
        stream);
}

static void print_help(const Subcommand *command) {
  printf("Usage: gbaot %s %s [options]\n\ngbaot %s: %s.\n\n%s\n", command->name, command->operands, command->name,
         command->summary, command->details);
  arguments_print_help(command->bit, stdout);
}

static int run_subcommand(const Subcommand *command, int argc, char **argv) {
  Arguments arguments;
  Error error = {0};
  int status = EXIT_SUCCESS;
  if (!arguments_parse(command->bit, argc, argv, &arguments, &error)) {
    error_set(&error, "%s (try 'gbaot %s --help')", error.message, command->name);
    status = EXIT_USAGE;
  } else if (arguments.help) {
    print_help(command);
  } else {
    status = command->run(&arguments, &error);
  }
  if (status != EXIT_SUCCESS && error.message[0]) fprintf(stderr, "gbaot: %s\n", error.message);
  arguments_free(&arguments);
  return status;
}

/* `argv` starts at the command's name. */
static int dispatch(int argc, char **argv) {
  const char *name = argv[0];
  for (size_t i = 0; i < COUNT_OF(subcommands); i++)
    if (strcmp(name, subcommands[i].name) == 0) return run_subcommand(&subcommands[i], argc - 1, argv + 1);
  if (strcmp(name, "cover") == 0) return cover_main(argc, argv);
  if (strcmp(name, "help") == 0 && argc > 1) return dispatch(2, (char *[]){argv[1], "--help", NULL});
  if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
    print_overview(stdout);
    return EXIT_SUCCESS;
  }
  if (strcmp(name, "--version") == 0) {
    puts("gbaot " GBAOT_VERSION " (LLVM " LLVM_VERSION_STRING ")");
    return EXIT_SUCCESS;
  }
  Error error;
  error_set(&error, "unknown command '%s' (try 'gbaot --help')", name);
  fprintf(stderr, "gbaot: %s\n", error.message);
  return EXIT_USAGE;
}

int main(int argc, char **argv) {
  if (argc < 2) {
    print_overview(stderr);
    return EXIT_USAGE;
  }
  signal(SIGCHLD, SIG_DFL); /* if it came ignored, no child could be waited for */
  signal(SIGXFSZ, SIG_IGN); /* a limit on file size is a failed write, which is reported */
  int status = dispatch(argc - 1, argv + 1);
  if (status != EXIT_SUCCESS || (fflush(stdout) == 0 && !ferror(stdout))) return status;
  fprintf(stderr, "gbaot: standard output cannot be written: %s\n", strerror(errno));
  return EXIT_FAILURE;
}
