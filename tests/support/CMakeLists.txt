add_library(gbaot_test_support STATIC sample.c)
target_link_libraries(gbaot_test_support PUBLIC gbaot_runtime PkgConfig::CMOCKA)
target_compile_definitions(gbaot_test_support PRIVATE SAMPLES_DIR="${PROJECT_BINARY_DIR}/samples")
