add_executable(generate_sequences generate.c)
set(harness ${PROJECT_SOURCE_DIR}/samples/sequences)

# One ROM of random instruction sequences for each setting of WAITCNT, which is also its seed.
set(GBAOT_SEQUENCE_WAITCNTS 0x4317 0x0000 0x4008 CACHE STRING "The WAITCNT of each ROM of random sequences")
foreach(waitcnt ${GBAOT_SEQUENCE_WAITCNTS})
  set(name sequences_${waitcnt})
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/${name})
  math(EXPR seed ${waitcnt})
  add_custom_command(OUTPUT ${stem}.S COMMAND generate_sequences ${seed} ${stem}.S DEPENDS generate_sequences)
  gbaot_sample(${name} SOURCES ${harness}/main.c ${harness}/call.S ${stem}.S OPTIONS -DWAITCNT=${waitcnt} TITLE SEQUENCES)
  set(rom ${PROJECT_BINARY_DIR}/samples/${name}.gba)
  add_custom_command(OUTPUT ${stem}.o COMMAND gbaot build ${rom} --emit object -o ${stem}.o
                     DEPENDS gbaot sample_${name} ${rom})
  gbaot_test(${name} SOURCES test_lockstep.c ${stem}.o)
endforeach()
