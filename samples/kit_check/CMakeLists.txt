gbaot_sample(kit_check SOURCES main.c)
gbaot_sample(kit_check_multiboot SOURCES main.c MULTIBOOT)
