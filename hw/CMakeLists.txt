file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(gbaot_hw STATIC ${sources})
target_link_libraries(gbaot_hw PUBLIC m)
