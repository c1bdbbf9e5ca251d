# The sources of the libraries that the build can make for itself. To fetch them all for a machine
# with no network:   cmake -DBASSIR_SOURCES=FOLDER -P cmake/Sources.cmake
cmake_minimum_required(VERSION 3.20)

# For each: a file that identifies its tree, the archive, and the archive's SHA-256.
set(bassir_pins Boost cereal CLI11 EXPAT fmt GTest hwy Nettle nlohmann_json rapidcheck yaml-cpp
                ZLIB)
set(bassir_pin_Boost boostcpp.jam
    https://archives.boost.io/release/1.90.0/source/boost_1_90_0.tar.bz2
    49551aff3b22cbc5c5a9ed3dbc92f0e23ea50a0f7325b0d198b705e8ee3fc305)
set(bassir_pin_cereal include/cereal/cereal.hpp
    https://github.com/USCiLab/cereal/archive/refs/tags/v1.3.2.tar.gz
    16a7ad9b31ba5880dac55d62b5d6f243c3ebc8d46a3514149e56b5e7ea81f85f)
set(bassir_pin_CLI11 include/CLI/CLI.hpp
    https://github.com/CLIUtils/CLI11/archive/refs/tags/v2.6.1.tar.gz
    377691f3fac2b340f12a2f79f523c780564578ba3d6eaf5238e9f35895d5ba95)
set(bassir_pin_EXPAT expat/lib/xmlparse.c
    https://github.com/libexpat/libexpat/archive/refs/tags/R_2_8_3.tar.gz
    533659a16e0184035a99fd8e783f1ad61a887a7bf8586a8681740b9d7ed42389)
set(bassir_pin_fmt src/format.cc
    https://github.com/fmtlib/fmt/archive/refs/tags/12.2.0.tar.gz
    8b852bb5aa6e7d8564f9e81394055395dd1d1936d38dfd3a17792a02bebd7af0)
set(bassir_pin_GTest googletest/src/gtest-all.cc
    https://github.com/google/googletest/archive/refs/tags/v1.17.0.tar.gz
    65fab701d9829d38cb77c14acdc431d2108bfdbf8979e40eb8ae567edf10b27c)
set(bassir_pin_hwy hwy/targets.cc
    https://github.com/google/highway/archive/refs/tags/1.3.0.tar.gz
    07b3c1ba2c1096878a85a31a5b9b3757427af963b1141ca904db2f9f4afe0bc2)
set(bassir_pin_Nettle nettle-types.h
    https://ftp.gnu.org/gnu/nettle/nettle-3.10.1.tar.gz
    b0fcdd7fc0cdea6e80dcf1dd85ba794af0d5b4a57e26397eee3bc193272d9132)
set(bassir_pin_nlohmann_json include/nlohmann/json.hpp
    https://github.com/nlohmann/json/archive/refs/tags/v3.12.0.tar.gz
    4b92eb0c06d10683f7447ce9406cb97cd4b453be18d7279320f7b2f025c10187)
set(bassir_pin_rapidcheck include/rapidcheck.h
    https://github.com/emil-e/rapidcheck/archive/6e8dadfdafa3a74eabb52ead87f8787f72eccd0b.tar.gz
    7ff6fb341db865f4e8e451582627f854f24c8e4d3d7301bd6c6e4ff16f885ba1)
set(bassir_pin_yaml-cpp include/yaml-cpp/yaml.h
    https://github.com/jbeder/yaml-cpp/archive/refs/tags/yaml-cpp-0.9.0.tar.gz
    25cb043240f828a8c51beb830569634bc7ac603978e0f69d6b63558dadefd49a)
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
                          "${status}. See docs/guide/install.md for a machine with no network.")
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
