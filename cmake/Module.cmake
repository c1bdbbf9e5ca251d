add_library(bassir_options INTERFACE)
target_include_directories(bassir_options INTERFACE ${PROJECT_SOURCE_DIR}/src)
# A fused multiply-add rounds differently, so it would make results depend on the instruction set.
target_compile_options(bassir_options INTERFACE -ffp-contract=off -fno-math-errno -Wall -Wextra
                       -Wshadow $<$<BOOL:${BASSIR_WERROR}>:-Werror>)

# bassir_module(NAME SOURCES files... [USES other modules...] [PRIVATE libraries...])
# makes the library bassir_NAME out of one folder of src/.
function(bassir_module name)
  cmake_parse_arguments(arg "" "" "SOURCES;USES;PRIVATE" ${ARGN})
  list(TRANSFORM arg_USES PREPEND bassir_)
  add_library(bassir_${name} STATIC ${arg_SOURCES})
  target_link_libraries(bassir_${name} PUBLIC bassir_options fmt::fmt ${arg_USES}
                        PRIVATE ${arg_PRIVATE})
endfunction()
