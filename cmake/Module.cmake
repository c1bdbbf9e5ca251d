add_library(bassir_options INTERFACE)
target_include_directories(bassir_options INTERFACE ${PROJECT_SOURCE_DIR}/src
                           ${PROJECT_SOURCE_DIR}/include)
# A fused multiply-add rounds differently, so it would make results depend on the instruction set.
target_compile_options(bassir_options INTERFACE -ffp-contract=off -fno-math-errno -Wall -Wextra
                       -Wshadow $<$<BOOL:${BASSIR_WERROR}>:-Werror>)
# Or position-independent code, which the shared library needs, would inline less.
target_compile_options(bassir_options INTERFACE -fno-semantic-interposition)

# A Highway kernel includes itself once for each instruction set.
function(bassir_kernel source)
  set_property(SOURCE ${source} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
  if(BASSIR_SANITIZE MATCHES address)
    # These checks keep each inlined vector in memory, and then one file takes minutes to compile.
    set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS
                 -fno-sanitize=null,alignment,object-size,pointer-overflow
                 -fno-sanitize-address-use-after-scope)
  endif()
endfunction()

# bassir_uses(TARGET SCOPE [USES folders...] [SUBFOLDERS folders...]) links the target of the current
# folder to the earlier folders that it names. Its build fails if it includes from any other.
function(bassir_uses target scope)
  cmake_parse_arguments(arg "" "" "USES;SUBFOLDERS" ${ARGN})
  foreach(folder IN LISTS arg_USES)
    if(NOT TARGET bassir_${folder})
      message(FATAL_ERROR "${target} uses ${folder}, which is not before it in BASSIR_FOLDERS")
    endif()
    target_link_libraries(${target} ${scope} bassir_${folder})
  endforeach()
  list(JOIN arg_USES , uses)
  list(JOIN arg_SUBFOLDERS , subfolders)
  set(script ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  add_custom_command(OUTPUT includes.checked DEPENDS ${files} ${script} VERBATIM
                     COMMENT "Checking the includes of ${target}"
                     COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR} -DUSES=${uses}
                             -DSUBFOLDERS=${subfolders} -P ${script}
                     COMMAND ${CMAKE_COMMAND} -E touch includes.checked)
  target_sources(${target} PRIVATE includes.checked)
endfunction()

# bassir_module(NAME [USES folders...] [SUBFOLDERS folders...] [PRIVATE libraries...])
# makes the library bassir_NAME out of all sources in the current folder.
function(bassir_module name)
  cmake_parse_arguments(arg "" "" "USES;SUBFOLDERS;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(bassir_${name} STATIC ${sources})
  target_link_libraries(bassir_${name} PUBLIC bassir_options fmt::fmt PRIVATE ${arg_PRIVATE})
  bassir_uses(bassir_${name} PUBLIC USES ${arg_USES} SUBFOLDERS ${arg_SUBFOLDERS})
  foreach(source IN LISTS sources)
    file(STRINGS ${source} is_kernel REGEX "hwy/foreach_target.h")
    if(is_kernel)
      bassir_kernel(${source})
    endif()
  endforeach()
endfunction()

# bassir_public_library(USES folders...) makes libbassir.so, as the target
# bassir_api or bassir::bassir. It holds its modules and exports only what its own sources define,
# so its users need no header or package but ours.
function(bassir_public_library)
  cmake_parse_arguments(arg "" "" USES ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(bassir_api SHARED ${sources})
  add_library(bassir::bassir ALIAS bassir_api)
  target_include_directories(bassir_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(bassir_api PUBLIC cxx_std_20)
  bassir_uses(bassir_api PRIVATE USES ${arg_USES})
  target_link_options(bassir_api PRIVATE LINKER:--exclude-libs,ALL)
  set_target_properties(bassir_api PROPERTIES OUTPUT_NAME bassir EXPORT_NAME bassir
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endfunction()
