file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)

# The pixel kernels are compiled once for each instruction set, and chosen when a machine starts.
set_property(SOURCE ppu/kernels/portable.c ppu/kernels/avx2.c PROPERTY COMPILE_OPTIONS -Wno-psabi)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  set_property(SOURCE ppu/kernels/avx2.c ppu/kernels/avx512.c APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mbmi -mbmi2)
  set_property(SOURCE ppu/kernels/avx512.c APPEND PROPERTY COMPILE_OPTIONS -mavx512bw -mavx512dq -mavx512vl -mavx512vbmi)
else()
  list(FILTER sources EXCLUDE REGEX "/ppu/kernels/avx[0-9]+\\.c$")
endif()

add_library(gbaot_hw STATIC ${sources})
target_link_libraries(gbaot_hw PUBLIC m)
