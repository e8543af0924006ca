gbaot_test(ppu_kernels SOURCES test_kernels.c reference.c scene.c)
