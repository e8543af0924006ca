set(link_samples normal multi_player uart general joybus wireless game_boy_player words multiboot)
list(TRANSFORM link_samples PREPEND sample_link_ OUTPUT_VARIABLE link_sample_targets)

foreach(name port modes socket)
  gbaot_test(link_${name} SOURCES test_${name}.c LIBRARIES gbaot_test_support)
  add_dependencies(test_link_${name} ${link_sample_targets})
endforeach()
