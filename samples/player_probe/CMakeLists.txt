gbaot_sample(player_probe SOURCES main.c NO_VERDICT)
