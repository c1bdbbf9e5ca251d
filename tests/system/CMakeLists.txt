# The first python3 on PATH need not be the one with the packages.
if(NOT BASSIR_TEST_PYTHON)
  string(REPLACE ":" ";" folders "$ENV{PATH}:/usr/bin")
  foreach(folder IN LISTS folders)
    execute_process(COMMAND ${folder}/python3 -c "import pytest, h5py, matplotlib, xarray"
                    RESULT_VARIABLE missing OUTPUT_QUIET ERROR_QUIET)
    if(missing EQUAL 0)
      set(BASSIR_TEST_PYTHON ${folder}/python3 CACHE FILEPATH "Python for the system tests" FORCE)
      break()
    endif()
  endforeach()
endif()
if(NOT BASSIR_TEST_PYTHON)
  message(WARNING "No python3 has pytest, h5py, matplotlib and xarray: the system tests will fail. "
                  "Install them, or set BASSIR_TEST_PYTHON.")
  set(BASSIR_TEST_PYTHON python3)
endif()

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME_WE)
  string(REGEX REPLACE "^test_" "system_" name ${name})
  add_test(NAME ${name} COMMAND ${BASSIR_TEST_PYTHON} -B -m pytest -q -ra -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES LABELS system SKIP_RETURN_CODE 77 ENVIRONMENT
                       "BASSIR_BINARY=$<TARGET_FILE:bassir>;BASSIR_MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()
