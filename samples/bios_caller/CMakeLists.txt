gbaot_sample(bios_caller SOURCES main.c call.S NO_VERDICT FRAMES 10)
