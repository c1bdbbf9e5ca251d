# bassir_test(NAME SOURCES files... [USES modules...] [PRIVATE libraries...])
# makes the GoogleTest program test_NAME.
function(bassir_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;USES;PRIVATE" ${ARGN})
  list(TRANSFORM arg_USES PREPEND bassir_)
  add_executable(test_${name} ${arg_SOURCES})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  # Optimising the tests themselves costs more compile time than it saves.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE ${arg_USES} ${arg_PRIVATE} GTest::gtest_main)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

foreach(folder IN LISTS BASSIR_FOLDERS ITEMS support exactness fuzz system)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
