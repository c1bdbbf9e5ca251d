include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/bassir)
install(TARGETS bassir)
install(DIRECTORY configs jobs DESTINATION ${data} USE_SOURCE_PERMISSIONS PATTERN *.h5 EXCLUDE)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The script finds jobs/ beside its own folder, as in a checkout; the command is a link to it.
install(PROGRAMS scripts/submit.sh DESTINATION ${data}/scripts)
install(FILES scripts/sbatch-options.sh DESTINATION ${data}/scripts)
file(RELATIVE_PATH submit ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/bassir/scripts/submit.sh)
file(CREATE_LINK ${submit} ${PROJECT_BINARY_DIR}/bassir-submit SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/bassir-submit DESTINATION ${CMAKE_INSTALL_BINDIR})

if(TARGET bassir_api)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/bassir)
  install(TARGETS bassir_api EXPORT bassir INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY include/bassir DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT bassir NAMESPACE bassir:: FILE bassirConfig.cmake DESTINATION ${package})
  write_basic_package_version_file(bassirConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(FILES ${PROJECT_BINARY_DIR}/bassirConfigVersion.cmake DESTINATION ${package})
endif()
