# A script that writes the commit of the tree SOURCE to HEADER. It comes from git in a checkout, and
# else from cmake/commit.txt, which git fills in when it makes a tarball.
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=*
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE commit ERROR_QUIET
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
elseif(EXISTS ${SOURCE}/cmake/commit.hpp)  # in Python's source distribution
  configure_file(${SOURCE}/cmake/commit.hpp ${HEADER} COPYONLY)
  return()
else()
  file(STRINGS ${SOURCE}/cmake/commit.txt commit REGEX "^[0-9a-f]+$")
  string(SUBSTRING "${commit}" 0 12 commit)
endif()
if("${commit}" STREQUAL "")
  set(commit unknown)
endif()
# The header's date changes only with its text, so most builds compile nothing for it.
file(CONFIGURE OUTPUT ${HEADER} CONTENT "#define BASSIR_COMMIT \"${commit}\"\n")
