# A test that is linked with the translation of a sample.
function(gbaot_translated_test sample source)
  set(rom ${PROJECT_BINARY_DIR}/samples/${sample}.gba)
  set(object ${CMAKE_CURRENT_BINARY_DIR}/${sample}.o)
  add_custom_command(OUTPUT ${object} COMMAND gbaot build ${rom} --emit object -o ${object}
                     DEPENDS gbaot sample_${sample} ${rom})
  gbaot_test(${sample} SOURCES ${source} pair.c ${object} LIBRARIES gbaot_test_support Threads::Threads)
endfunction()

gbaot_translated_test(dispatch test_dispatch.c)

# One ROM of random instruction sequences for each setting of WAITCNT, which is also its seed.
set(GBAOT_SEQUENCE_WAITCNTS 0x4317 0x0000 0x4008 CACHE STRING "The WAITCNT of each ROM of random sequences")
add_executable(generate_sequences generate.c)
set(harness ${PROJECT_SOURCE_DIR}/samples/sequences)
foreach(waitcnt ${GBAOT_SEQUENCE_WAITCNTS})
  set(name sequences_${waitcnt})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${name}.S)
  math(EXPR seed ${waitcnt})
  add_custom_command(OUTPUT ${source} COMMAND generate_sequences ${seed} ${source} DEPENDS generate_sequences)
  gbaot_sample(${name} SOURCES ${harness}/main.c ${harness}/call.S ${source} OPTIONS -DWAITCNT=${waitcnt}
               TITLE SEQUENCES)
  gbaot_translated_test(${name} test_sequences.c)
endforeach()

gbaot_test(discovery SOURCES test_discovery.c LIBRARIES gbaot_recompiler)
add_dependencies(test_discovery samples)

gbaot_test(gates SOURCES test_gates.c LIBRARIES gbaot_recompiler)
