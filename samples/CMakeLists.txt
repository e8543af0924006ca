# GBA programs of our own, cross-compiled with clang and lld. README.md describes the kit.
find_program(GBAOT_LLD ld.lld-19 REQUIRED)
find_program(GBAOT_OBJCOPY llvm-objcopy-19 REQUIRED)

set(SAMPLES_SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR} CACHE INTERNAL "")
set(SAMPLES_BINARY_DIR ${CMAKE_CURRENT_BINARY_DIR} CACHE INTERNAL "")
set(SAMPLE_KIT_DIR ${SAMPLES_SOURCE_DIR}/kit CACHE INTERNAL "")

# Compiles sources into `folder`, and lists the objects in `result`.
function(sample_objects result folder sources options)
  file(MAKE_DIRECTORY ${folder})
  set(objects "")
  foreach(source ${sources})
    get_filename_component(source ${source} ABSOLUTE)
    get_filename_component(file ${source} NAME)
    set(object ${folder}/${file}.o)
    add_custom_command(
      OUTPUT ${object}
      COMMAND ${GBAOT_CLANG} @compile_flags.txt -I${PROJECT_SOURCE_DIR} -Wno-unused-command-line-argument
              $<$<BOOL:${GBAOT_WERROR}>:-Werror> ${options} -MD -MF ${object}.d -c ${source} -o ${object}
      DEPENDS ${source} ${SAMPLES_SOURCE_DIR}/compile_flags.txt
      DEPFILE ${object}.d
      WORKING_DIRECTORY ${SAMPLES_SOURCE_DIR}
      COMMENT "Compiling ${file} for the GBA"
      COMMAND_EXPAND_LISTS VERBATIM)
    list(APPEND objects ${object})
  endforeach()
  set(${result} ${objects} PARENT_SCOPE)
endfunction()

# The definitions that kit/header.S needs, the header's complement check among them.
function(sample_header_options result title code)
  string(LENGTH "${title}" title_length)
  string(LENGTH "${code}" code_length)
  if(title_length GREATER 12 OR NOT code_length EQUAL 4)
    message(FATAL_ERROR "A sample's TITLE has at most 12 characters and its GAME_CODE 4: '${title}', '${code}'")
  endif()
  string(HEX "${title}${code}00" bytes)
  string(REGEX REPLACE "(..)" " + 0x\\1" sum ${bytes})
  math(EXPR check "-(0x19 + 0x96 ${sum}) & 0xFF")
  set(${result} "-DTITLE=\"${title}\"" "-DGAME_CODE=\"${code}\"" -DCOMPLEMENT=${check} PARENT_SCOPE)
endfunction()

file(GLOB kit_sources CONFIGURE_DEPENDS kit/*.c kit/*.S)
list(FILTER kit_sources EXCLUDE REGEX "header.S$")
sample_objects(SAMPLE_KIT_OBJECTS ${SAMPLES_BINARY_DIR}/kit "${kit_sources}" "")
set(SAMPLE_KIT_OBJECTS ${SAMPLE_KIT_OBJECTS} CACHE INTERNAL "")
add_custom_target(samples_kit DEPENDS ${SAMPLE_KIT_OBJECTS})
add_custom_target(samples ALL)

# gbaot_sample(NAME SOURCES file... [MULTIBOOT] [GAME_CODE XXXX] [TITLE text] [OPTIONS compiler-option...]
#              [FRAMES count] [INPUT file] [NO_VERDICT])
function(gbaot_sample name)
  cmake_parse_arguments(SAMPLE "MULTIBOOT;NO_VERDICT" "GAME_CODE;TITLE;FRAMES;INPUT" "SOURCES;OPTIONS" ${ARGN})
  if(NOT SAMPLE_TITLE)
    string(TOUPPER ${name} SAMPLE_TITLE)
    string(SUBSTRING ${SAMPLE_TITLE} 0 12 SAMPLE_TITLE)
  endif()
  if(NOT SAMPLE_GAME_CODE)
    set(SAMPLE_GAME_CODE 0000)
  endif()
  if(NOT SAMPLE_FRAMES)
    set(SAMPLE_FRAMES 120)
  endif()
  if(SAMPLE_INPUT)
    get_filename_component(SAMPLE_INPUT ${SAMPLE_INPUT} ABSOLUTE)
  endif()
  set(script ${SAMPLE_KIT_DIR}/cartridge.ld)
  sample_header_options(header_options "${SAMPLE_TITLE}" ${SAMPLE_GAME_CODE})
  if(SAMPLE_MULTIBOOT)
    set(script ${SAMPLE_KIT_DIR}/multiboot.ld)
    list(APPEND header_options -DMULTIBOOT)
  endif()

  set(stem ${SAMPLES_BINARY_DIR}/${name})
  sample_objects(header ${stem}.objects ${SAMPLE_KIT_DIR}/header.S "${header_options}")
  sample_objects(objects ${stem}.objects "${SAMPLE_SOURCES}" "${SAMPLE_OPTIONS}")
  add_custom_command(
    OUTPUT ${stem}.gba ${stem}.elf
    COMMAND ${GBAOT_LLD} --nmagic -L ${SAMPLE_KIT_DIR} -T ${script} -o ${stem}.elf ${header} ${objects} --start-lib
            ${SAMPLE_KIT_OBJECTS} --end-lib
    COMMAND ${GBAOT_OBJCOPY} -O binary ${stem}.elf ${stem}.gba
    DEPENDS ${header} ${objects} samples_kit ${SAMPLE_KIT_OBJECTS} ${script} ${SAMPLE_KIT_DIR}/sections.ld
    COMMENT "Linking ${name}.gba"
    VERBATIM)
  add_custom_target(sample_${name} DEPENDS ${stem}.gba)
  set_target_properties(sample_${name} PROPERTIES SAMPLE_FRAMES ${SAMPLE_FRAMES} SAMPLE_INPUT "${SAMPLE_INPUT}"
                                                  SAMPLE_NO_VERDICT ${SAMPLE_NO_VERDICT})
  add_dependencies(samples sample_${name})
  set_property(GLOBAL APPEND PROPERTY GBAOT_SAMPLES ${name})
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  add_subdirectory(${folder} ${name}.build)
endforeach()
