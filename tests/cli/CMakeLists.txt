# These use gbaot as a person does: each runs the built command on files in a temporary folder.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE test_ cli_ name ${name})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "GBAOT_BUILD=${PROJECT_BINARY_DIR};GBAOT_SANITIZE=${GBAOT_SANITIZE};GBAOT_TEST_CC=${CMAKE_C_COMPILER}")
endforeach()
