gbaot_test(ppu_kernels SOURCES test_kernels.c reference.c scene.c)
gbaot_test(ppu_picture SOURCES test_picture.c console.c)
gbaot_test(ppu_timing SOURCES test_timing.c console.c scene.c)

find_library(MGBA_LIBRARY mgba REQUIRED)
gbaot_test(ppu_mgba SOURCES test_mgba.c console.c scene.c LIBRARIES ${MGBA_LIBRARY})
