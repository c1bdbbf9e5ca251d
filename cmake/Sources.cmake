# The sources of the libraries that the build can make for itself. To fetch them all for a machine
# with no network:   cmake -DBASSIR_SOURCES=FOLDER -P cmake/Sources.cmake
cmake_minimum_required(VERSION 3.20)

# For each: a file that identifies its tree, the archive, and the archive's SHA-256.
set(bassir_pins Boost CLI11 EXPAT fmt GTest hwy nlohmann_json Random123 rapidcheck yaml-cpp ZLIB)
set(bassir_pin_Boost boostcpp.jam
    https://archives.boost.io/release/1.74.0/source/boost_1_74_0.tar.bz2
    83bfc1507731a0906e387fc28b7ef5417d591429e51e788417fe9ff025e116b1)
set(bassir_pin_CLI11 include/CLI/CLI.hpp
    https://github.com/CLIUtils/CLI11/archive/refs/tags/v2.1.2.tar.gz
    26291377e892ba0e5b4972cdfd4a2ab3bf53af8dac1f4ea8fe0d1376b625c8cb)
set(bassir_pin_EXPAT expat/lib/xmlparse.c
    https://github.com/libexpat/libexpat/archive/refs/tags/R_2_5_0.tar.gz
    ab00ee05c7067fd10a35c5d2a4922ebba746ddd50ff83b79c828da17bbdf1757)
set(bassir_pin_fmt src/format.cc
    https://github.com/fmtlib/fmt/archive/refs/tags/9.1.0.tar.gz
    5dea48d1fcddc3ec571ce2058e13910a0d4a6bab4cc09a809d8b1dd1c88ae6f2)
set(bassir_pin_GTest googletest/src/gtest-all.cc
    https://github.com/google/googletest/archive/refs/tags/release-1.12.1.tar.gz
    81964fe578e9bd7c94dfdb09c8e4d6e6759e19967e397dbea48d1c10e45d0df2)
set(bassir_pin_hwy hwy/targets.cc
    https://github.com/google/highway/archive/refs/tags/1.0.3.tar.gz
    566fc77315878473d9a6bd815f7de78c73734acdcb745c3dde8579560ac5440e)
set(bassir_pin_nlohmann_json include/nlohmann/json.hpp
    https://github.com/nlohmann/json/archive/refs/tags/v3.11.2.tar.gz
    d69f9deb6a75e2580465c6c4c5111b89c4dc2fa94e3a85fcd2ffcd9a143d9273)
set(bassir_pin_Random123 include/Random123/philox.h
    https://github.com/DEShawResearch/random123/archive/refs/tags/v1.14.0.tar.gz
    effafd8656b18030b2a5b995cd3650c51a7c45052e6e1c21e48b9fa7a59d926e)
set(bassir_pin_rapidcheck include/rapidcheck.h
    https://github.com/emil-e/rapidcheck/archive/6e8dadfdafa3a74eabb52ead87f8787f72eccd0b.tar.gz
    7ff6fb341db865f4e8e451582627f854f24c8e4d3d7301bd6c6e4ff16f885ba1)
set(bassir_pin_yaml-cpp include/yaml-cpp/yaml.h
    https://github.com/jbeder/yaml-cpp/archive/refs/tags/yaml-cpp-0.7.0.tar.gz
    43e6a9fcb146ad871515f0d0873947e5d497a1c9c60c58cb102a97b47208b7c3)
set(bassir_pin_ZLIB zutil.c
    https://github.com/madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz
    9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23)

# Sets `result` to the pinned archive of `name` in `folder`, downloading it if it is not there.
function(bassir_archive name folder result)
  list(GET bassir_pin_${name} 1 url)
  list(GET bassir_pin_${name} 2 pinned)
  cmake_path(GET url FILENAME file)
  set(archive ${folder}/${name}-${file})
  if(NOT EXISTS ${archive})
    message(STATUS "Downloading ${url}")
    file(DOWNLOAD ${url} ${archive}.part TLS_VERIFY ON INACTIVITY_TIMEOUT 60 STATUS status)
    list(POP_FRONT status code)
    if(NOT code EQUAL 0)
      file(REMOVE ${archive}.part)
      message(FATAL_ERROR "${name} is not installed, and ${url} could not be downloaded: "
                          "${status}. See docs/install.md for a machine with no network.")
    endif()
    file(RENAME ${archive}.part ${archive})
  endif()
  file(SHA256 ${archive} found)
  if(NOT found STREQUAL pinned)
    message(FATAL_ERROR "${archive} has the SHA-256 ${found}; expected ${pinned}. "
                        "Delete it, and it is downloaded again.")
  endif()
  set(${result} ${archive} PARENT_SCOPE)
endfunction()

# Sets `result` to the source tree of `name`: one in BASSIR_SOURCES, or else the pinned one.
function(bassir_source_tree name result)
  list(GET bassir_pin_${name} 0 marker)
  set(own ${PROJECT_BINARY_DIR}/sources)
  set(folder ${own})
  if(BASSIR_SOURCES)
    set(folder ${BASSIR_SOURCES})
  endif()
  file(GLOB found ${folder}/*/${marker})
  if(NOT found AND NOT EXISTS ${own}/${name}/unpacked)
    bassir_archive(${name} ${folder} archive)
    file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${own}/${name})
    file(TOUCH ${own}/${name}/unpacked)
  endif()
  if(NOT found)
    file(GLOB found ${own}/${name}/*/${marker})
  endif()
  list(GET found -1 tree)
  string(REGEX REPLACE "/${marker}$" "" tree ${tree})
  message(STATUS "Building ${name} from ${tree}")
  set(${result} ${tree} PARENT_SCOPE)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  if(NOT BASSIR_SOURCES)
    message(FATAL_ERROR "Usage: cmake -DBASSIR_SOURCES=FOLDER -P cmake/Sources.cmake")
  endif()
  foreach(name IN LISTS bassir_pins)
    bassir_archive(${name} ${BASSIR_SOURCES} archive)
  endforeach()
endif()
