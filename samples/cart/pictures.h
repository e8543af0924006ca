/* The pictures that the e-Reader sample leaves in EWRAM. The tests include this too. */
#pragma once

enum { PICTURES_ADDRESS = 0x02000000, PICTURE_COUNT = 18, PICTURE_LINES = 246, PICTURE_LINE_BYTES = 40 };
