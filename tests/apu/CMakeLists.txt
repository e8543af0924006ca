add_library(gbaot_apu_rig OBJECT rig.c)
foreach(part psg fifo output laziness)
  gbaot_test(apu_${part} SOURCES test_${part}.c LIBRARIES gbaot_apu_rig)
endforeach()
