gbaot_sample(hooked SOURCES main.c shapes.S FRAMES 30)
