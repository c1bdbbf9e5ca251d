# Run by CPack. The source tarball is the last commit; git writes its name into cmake/commit.txt.
if(CPACK_TOPLEVEL_TAG MATCHES "-Source$")
  set(archive ${CPACK_TOPLEVEL_DIRECTORY}/commit.tar)
  execute_process(COMMAND git archive --output ${archive} HEAD
                  WORKING_DIRECTORY ${CPACK_BASSIR_CHECKOUT} COMMAND_ERROR_IS_FATAL ANY)
  file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${CPACK_TEMPORARY_DIRECTORY})
endif()
