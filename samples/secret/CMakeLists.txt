gbaot_sample(secret SOURCES main.c INPUT password.keys FRAMES 30)
