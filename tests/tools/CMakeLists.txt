add_executable(play_rom play_rom.c)
target_link_libraries(play_rom PRIVATE gbaot_player)
set_target_properties(play_rom PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
