/* `gbaot cover`: reports, exports, merges and compares coverage files. */
#pragma once

/* `argv[0]` is "cover". Prints its own errors, and returns the exit status. */
int cover_main(int argc, char **argv);
