pkg_check_modules(RECOMPILER REQUIRED IMPORTED_TARGET capstone libelf libdw libarchive jansson zlib)
find_library(GBAOT_IBERTY iberty REQUIRED)
find_program(GBAOT_LLVM_CONFIG llvm-config-19 REQUIRED)
foreach(folder includedir libdir)
  execute_process(COMMAND ${GBAOT_LLVM_CONFIG} --${folder} OUTPUT_VARIABLE llvm_${folder}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
find_library(GBAOT_LLVM LLVM-19 HINTS ${llvm_libdir} REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.c$")
file(GLOB page_files CONFIGURE_DEPENDS cover/page/*)
add_custom_command(
  OUTPUT cover_page.c
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=cover_page.c -P ${CMAKE_CURRENT_SOURCE_DIR}/cover/page/embed.cmake
  DEPENDS ${page_files})
add_library(gbaot_recompiler STATIC ${sources} cover_page.c)
target_include_directories(gbaot_recompiler SYSTEM PUBLIC ${llvm_includedir})
target_link_libraries(gbaot_recompiler PUBLIC gbaot_player PkgConfig::RECOMPILER ${GBAOT_IBERTY} ${GBAOT_LLVM}
                                              Threads::Threads)
target_link_options(gbaot_recompiler INTERFACE LINKER:--as-needed)

add_executable(gbaot cli/main.c)
target_link_libraries(gbaot PRIVATE gbaot_recompiler)
set_target_properties(gbaot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
