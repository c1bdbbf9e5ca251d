# Finds the Python of the tests, and what the module of the Python package is built with.

if(SKBUILD)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 2.10 CONFIG REQUIRED)
  return()
elseif(NOT BUILD_TESTING)
  return()
endif()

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

set(Python_EXECUTABLE ${BASSIR_TEST_PYTHON})
find_package(Python QUIET COMPONENTS Interpreter Development.Module)
# Python cannot load a module that needs a sanitizer.
if(Python_FOUND AND NOT BASSIR_SANITIZE)
  find_package(pybind11 2.10 CONFIG QUIET)
endif()
