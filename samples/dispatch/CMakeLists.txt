gbaot_sample(dispatch SOURCES main.c cases.S FRAMES 60)
