include(GNUInstallDirs)

# The launcher finds the package from its own folder, so an installed tree can be moved.
function(write_launcher output packages)
  configure_file(bassir-plot.in ${output} @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE
                 OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()

file(RELATIVE_PATH installed ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/bassir/plot)
write_launcher(${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/bassir-plot ${CMAKE_CURRENT_SOURCE_DIR})
write_launcher(${CMAKE_CURRENT_BINARY_DIR}/bassir-plot ${installed})

install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/bassir-plot TYPE BIN)
install(FILES main.py DESTINATION ${CMAKE_INSTALL_DATADIR}/bassir/plot)
install(DIRECTORY bassir_plot DESTINATION ${CMAKE_INSTALL_DATADIR}/bassir/plot
        FILES_MATCHING PATTERN "*.py" PATTERN __pycache__ EXCLUDE)
