find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME bench COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_bench.py)
set_property(TEST bench PROPERTY ENVIRONMENT GBAOT_BUILD_DIR=${PROJECT_BINARY_DIR})
