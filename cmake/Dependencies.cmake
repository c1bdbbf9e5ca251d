include(${CMAKE_CURRENT_LIST_DIR}/Sources.cmake)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})

# Boost is found by its own configuration where CMake has dropped its module.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()

# A compiler with a system root of its own, as conda's has, cannot use the host's headers.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-sysroot OUTPUT_VARIABLE sysroot
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(sysroot MATCHES "^/.")
  list(APPEND CMAKE_IGNORE_PREFIX_PATH / /usr /usr/local)
  set(ENV{PKG_CONFIG_LIBDIR} ${sysroot}/usr/lib/pkgconfig)  # or its hints would lead back there
endif()

# These belong to the site, like MPI and HDF5, and are never fetched.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Iconv REQUIRED)

# bassir_find(PACKAGE VERSION TARGET INCLUDE patterns... [SOURCES patterns...])
# provides TARGET from the installed package, or else from its sources. These are compiled here, not
# by their own CMake files, which would bring their options, tests and install rules with them. A
# pattern that matches nothing is passed over, so the lists cover several versions.
macro(bassir_find package version target)
  find_package(${package} ${version} QUIET)
  if(NOT ${package}_FOUND)
    bassir_build(${package} ${target} ${ARGN})
  endif()
endmacro()

function(bassir_build package target)
  cmake_parse_arguments(arg "" "" "INCLUDE;SOURCES" ${ARGN})
  bassir_source_tree(${package} tree)
  list(TRANSFORM arg_INCLUDE PREPEND ${tree}/)
  list(TRANSFORM arg_INCLUDE REPLACE "/\\.$" "")
  list(TRANSFORM arg_SOURCES PREPEND ${tree}/)
  file(GLOB folders ${arg_INCLUDE})
  set(own third_party_${package})
  if(arg_SOURCES)
    file(GLOB sources ${arg_SOURCES})
    add_library(${own} STATIC EXCLUDE_FROM_ALL ${sources})
    target_include_directories(${own} SYSTEM PUBLIC ${folders})
    target_compile_options(${own} PRIVATE -w)
    set_target_properties(${own} PROPERTIES UNITY_BUILD OFF)
  else()
    add_library(${own} INTERFACE)
    target_include_directories(${own} SYSTEM INTERFACE ${folders})
  endif()
  add_library(${target} ALIAS ${own})
endfunction()

# Some trees of Boost keep each library's headers apart.
bassir_find(Boost 1.74 Boost::boost INCLUDE . libs/*/include libs/numeric/*/include)
bassir_find(EXPAT 2.4 EXPAT::EXPAT INCLUDE expat/lib
            SOURCES expat/lib/xmlparse.c expat/lib/xmlrole.c expat/lib/xmltok.c
                    expat/lib/random_dev_urandom.c)
if(TARGET third_party_EXPAT)
  set(settings ${PROJECT_BINARY_DIR}/expat)
  file(CONFIGURE OUTPUT ${settings}/expat_config.h CONTENT "")
  target_compile_definitions(third_party_EXPAT PRIVATE BYTEORDER=1234 XML_CONTEXT_BYTES=1024
                             XML_DEV_URANDOM XML_DTD XML_GE=1)
  target_include_directories(third_party_EXPAT BEFORE PRIVATE ${settings})
endif()
bassir_find(fmt 9 fmt::fmt INCLUDE include SOURCES src/format.cc src/os.cc)
bassir_find(hwy 1.0.3 hwy::hwy INCLUDE .
            SOURCES hwy/abort.cc hwy/aligned_allocator.cc hwy/per_target.cc hwy/print.cc
                    hwy/targets.cc)
bassir_find(Nettle "" Nettle::Nettle INCLUDE . SOURCES sha256.c sha256-compress*.c write-be32.c)
if(TARGET third_party_Nettle)  # its headers are expected in a folder called nettle
  get_target_property(tree third_party_Nettle INCLUDE_DIRECTORIES)
  set(headers ${PROJECT_BINARY_DIR}/nettle-headers)
  file(COPY ${tree}/sha2.h ${tree}/nettle-types.h DESTINATION ${headers}/nettle)
  set_property(TARGET third_party_Nettle PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${headers})
endif()
bassir_find(nlohmann_json 3.9 nlohmann_json::nlohmann_json INCLUDE include)
bassir_find(yaml-cpp 0.7 yaml-cpp::yaml-cpp INCLUDE include SOURCES src/*.cpp)
if(TARGET third_party_yaml-cpp)  # before 0.9 it lacks an include that new compilers need
  target_compile_options(third_party_yaml-cpp PRIVATE "SHELL:-include cstdint")
endif()
if(NOT TARGET yaml-cpp::yaml-cpp)  # as it is named from 0.8 on
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
bassir_find(ZLIB "" ZLIB::ZLIB INCLUDE .
            SOURCES adler32.c *compr*.c crc32.c deflate.c gz*.c inf*.c trees.c zutil.c)
if(TARGET third_party_ZLIB)
  target_compile_definitions(third_party_ZLIB PRIVATE HAVE_UNISTD_H)
endif()

if(NOT SKBUILD)  # only the program needs these
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(HDF5 REQUIRED COMPONENTS C HL)
  if(HDF5_IS_PARALLEL)
    # Its header includes mpi.h, although only its serial interface is used here.
    set_property(TARGET HDF5::HDF5 APPEND PROPERTY INTERFACE_LINK_LIBRARIES MPI::MPI_CXX)
  endif()
  bassir_find(cereal 1.3.2 cereal::cereal INCLUDE include)
  bassir_find(CLI11 2.1 CLI11::CLI11 INCLUDE include)
endif()

if(BUILD_TESTING)
  bassir_find(GTest 1.12 GTest::gtest_main INCLUDE googletest googletest/include
              SOURCES googletest/src/gtest-all.cc googletest/src/gtest_main.cc)
  bassir_find(rapidcheck "" rapidcheck INCLUDE include
              SOURCES src/*.cpp src/detail/*.cpp src/gen/*.cpp src/gen/detail/*.cpp)
endif()

if(BUILD_TESTING AND BASSIR_IGRAPH)
  find_package(igraph 0.10 QUIET)
endif()
if(igraph_FOUND)
  # Debian's shared library lists its own dependencies, whose development files may be absent.
  get_target_property(igraph_type igraph::igraph TYPE)
  if(igraph_type STREQUAL SHARED_LIBRARY)
    set_property(TARGET igraph::igraph PROPERTY INTERFACE_LINK_LIBRARIES "")
  endif()
endif()
