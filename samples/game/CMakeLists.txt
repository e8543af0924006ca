gbaot_sample(
  game
  SOURCES art.c autopilot.c main.c maths.c mixer.c music.c save.c scenery.c sprites.c text.c world.c world_view.c
  TITLE AFTERGLOW
  FRAMES 1500
  INPUT play.keys
  NO_VERDICT)
