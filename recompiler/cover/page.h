/* The files of page/, joined at build time: what comes before a report's data, and what comes after it. */
#pragma once

extern const char page_head[], page_tail[];
