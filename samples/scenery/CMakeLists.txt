gbaot_sample(scenery SOURCES main.c FRAMES 240 NO_VERDICT)
