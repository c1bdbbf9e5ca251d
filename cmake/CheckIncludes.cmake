# Fails if a file of one folder of src/ includes from a folder that is not allowed.
# Usage: cmake -DFOLDER=path -DUSES=a,b [-DSUBFOLDERS=c,d] -P CheckIncludes.cmake
cmake_minimum_required(VERSION 3.20)
cmake_path(GET FOLDER FILENAME own)
string(REPLACE "," ";" subfolders "${SUBFOLDERS}")

file(GLOB_RECURSE files RELATIVE ${FOLDER} ${FOLDER}/*.cpp ${FOLDER}/*.hpp)
foreach(file IN LISTS files)
  # A subfolder sees itself and those before it. The folder's own files see all.
  cmake_path(GET file PARENT_PATH home)
  string(REPLACE "," ";" allowed "${USES}")
  foreach(subfolder IN LISTS subfolders ITEMS "")
    cmake_path(APPEND own "${subfolder}" OUTPUT_VARIABLE path)
    string(REGEX REPLACE "/$" "" path ${path})
    list(APPEND allowed ${path})
    if(subfolder STREQUAL home)
      break()
    endif()
  endforeach()

  file(STRINGS ${FOLDER}/${file} includes REGEX "^ *# *include *[\"<]")
  foreach(include IN LISTS includes)
    if(NOT include MATCHES "[\"<](([^/]+)[^\">]*)/")
      continue()
    endif()
    set(from ${CMAKE_MATCH_1})
    if(IS_DIRECTORY ${FOLDER}/../${CMAKE_MATCH_2} AND NOT from IN_LIST allowed)
      message(SEND_ERROR "src/${own}/${file} includes from ${from}, which is not among the folders "
                         "that it uses. See Folders in docs/architecture.md.")
    endif()
  endforeach()
endforeach()
