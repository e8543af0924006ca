/* The gbaot command. */
#include <stdio.h>

int main(void) { return puts("gbaot " GBAOT_VERSION) < 0; }
