gbaot_sample(habit_multiboot SOURCES multiboot.c rounds.c MULTIBOOT)

foreach(habit pointer_tables overlays packed_overlays)
  gbaot_sample(habit_${habit} SOURCES ${habit}.c rounds.c)
endforeach()

# No compiler at hand writes these, so each has a part in assembly.
foreach(habit jump_tables long_jumps veneers pop_returns patched_mixer stack_code lone_bl vram_code)
  gbaot_sample(habit_${habit} SOURCES ${habit}.c ${habit}.S rounds.c)
endforeach()
