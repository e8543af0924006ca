# The kit is what gbaot links games from: the runtime's archives and the public headers. It lies in lib/gbaot and
# include/ of the build tree, and likewise under an install prefix. This writes link_settings.h, which describes it.

set(kit_fronts gbaot_player gbaot_libretro)
set(kit_archives gbaot_runtime gbaot_hw gbaot_embed)
set_target_properties(${kit_fronts} ${kit_archives} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gbaot)
add_dependencies(gbaot ${kit_fronts} ${kit_archives})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include SYMBOLIC)

# Static archives where the system has them: a game then starts sooner, and needs only the C library.
function(link_arguments result)
  set(arguments)
  foreach(library ${ARGN})
    find_library(GBAOT_STATIC_${library} lib${library}.a)
    if(GBAOT_STATIC_${library})
      list(APPEND arguments -l:lib${library}.a)
    else()
      list(APPEND arguments -l${library})
    endif()
  endforeach()
  list(JOIN arguments " " arguments)
  set(${result} "${arguments}" PARENT_SCOPE)
endfunction()

link_arguments(link_runtime_libraries xxhash zstd z)
link_arguments(link_player_libraries png16 inih)
string(APPEND link_runtime_libraries " -lm -ldl -lpthread")

list(TRANSFORM kit_archives REPLACE "(.+)" "\"lib\\1.a\"" OUTPUT_VARIABLE link_archives)
list(JOIN link_archives ", " link_archives)
file(RELATIVE_PATH link_installed_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/lib/gbaot)
file(RELATIVE_PATH link_installed_headers ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
execute_process(COMMAND ${GBAOT_LLVM_CONFIG} --bindir OUTPUT_VARIABLE llvm_bindir OUTPUT_STRIP_TRAILING_WHITESPACE)

# An instrumented runtime needs the sanitizer's library, from the compiler that instrumented it. A shared library
# then takes that from its host program, and so has undefined symbols.
if(GBAOT_SANITIZE)
  set(link_compiler ${CMAKE_C_COMPILER})
  set(link_other_compiler ${CMAKE_C_COMPILER})
  set(link_flags -fsanitize=${GBAOT_SANITIZE})
else()
  set(link_compiler cc)
  set(link_other_compiler clang-19)
  set(link_shared_flags -Wl,--no-undefined)
endif()

configure_file(${PROJECT_SOURCE_DIR}/recompiler/link/link_settings.h.in generated/link_settings.h @ONLY)
target_include_directories(gbaot_recompiler PRIVATE ${PROJECT_BINARY_DIR}/generated)
