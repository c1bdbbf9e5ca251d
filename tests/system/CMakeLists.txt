# An empty entry would stand for the working folder, and this leaves none.
string(JOIN : packages ${PROJECT_BINARY_DIR}/python ${PROJECT_BINARY_DIR}/pypi $ENV{PYTHONPATH})
# Suites run side by side, so threads that spin while they wait would only take their cores.
set(variables BASSIR_BINARY=$<TARGET_FILE:bassir> BASSIR_MPIEXEC=${MPIEXEC_EXECUTABLE}
              PYTHONPATH=${packages} OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1)

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME_WE)
  string(REGEX REPLACE "^test_" "system_" name ${name})
  add_test(NAME ${name} COMMAND ${BASSIR_TEST_PYTHON} -B -m pytest -q -ra -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES LABELS system SKIP_RETURN_CODE 77
                       ENVIRONMENT "${variables}")
endforeach()
