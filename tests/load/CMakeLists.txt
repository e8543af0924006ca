gbaot_test(load SOURCES test_load.c LIBRARIES gbaot_recompiler)
add_dependencies(test_load sample_kit_check sample_kit_check_multiboot)
gbaot_test(patch SOURCES test_patch.c LIBRARIES gbaot_recompiler)
gbaot_test(disassembler SOURCES test_disassembler.c LIBRARIES gbaot_recompiler)
