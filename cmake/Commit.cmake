# Sets `result` to the commit of the tree in `source`: from git in a checkout, else from
# cmake/commit.txt, which is filled in when a tarball is made.
function(bassir_commit source result)
  find_program(git git)
  if(git AND EXISTS ${source}/.git)
    execute_process(COMMAND ${git} describe --always --dirty --abbrev=12 --exclude=*
                    WORKING_DIRECTORY ${source} OUTPUT_VARIABLE commit ERROR_QUIET
                    OUTPUT_STRIP_TRAILING_WHITESPACE)
  else()
    file(STRINGS ${source}/cmake/commit.txt commit REGEX "^[0-9a-f]+(-dirty)?$")
  endif()
  if(commit STREQUAL "")
    set(commit unknown)
  endif()
  set(${result} ${commit} PARENT_SCOPE)
endfunction()

# As a script, writes HEADER. Its date changes only with its text, so most builds compile nothing.
if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  bassir_commit(${SOURCE} commit)
  file(CONFIGURE OUTPUT ${HEADER} CONTENT "#define BASSIR_COMMIT \"${commit}\"\n")
endif()
