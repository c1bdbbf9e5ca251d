if(pybind11_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  pybind11_add_module(bassir_python NO_EXTRAS ${sources})
  bassir_uses(bassir_python PRIVATE USES base text model netfile theory observers engine experiment host
              schedule findings)
  target_link_libraries(bassir_python PRIVATE OpenMP::OpenMP_CXX)
  target_link_options(bassir_python PRIVATE LINKER:--exclude-libs,ALL)
  # With build/python on its path, Python imports the package without installing it.
  set(package ${PROJECT_BINARY_DIR}/python/bassir)
  set_target_properties(bassir_python PROPERTIES OUTPUT_NAME _core
                        LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/bassir bassir/*)
  list(REMOVE_ITEM parts __pycache__)
  foreach(part IN LISTS parts)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/bassir/${part} ${package}/${part} SYMBOLIC)
  endforeach()
endif()

if(SKBUILD)
  # scripts/wheel_backend.py adds the shared libraries.
  install(TARGETS bassir_python LIBRARY DESTINATION bassir)
  include(${PROJECT_SOURCE_DIR}/cmake/Notices.cmake)
  return()
endif()

# The launcher finds the package from its own folder, so an installed tree can be moved.
function(write_launcher output packages)
  configure_file(bassir-plot.in ${output} @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE
                 OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()

file(RELATIVE_PATH installed ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/bassir/plot)
write_launcher(${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/bassir-plot ${CMAKE_CURRENT_SOURCE_DIR})
write_launcher(${CMAKE_CURRENT_BINARY_DIR}/bassir-plot ${installed})

# Drawing needs nothing that is compiled.
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/bassir-plot TYPE BIN)
install(FILES main.py DESTINATION ${CMAKE_INSTALL_DATADIR}/bassir/plot)
install(DIRECTORY bassir DESTINATION ${CMAKE_INSTALL_DATADIR}/bassir/plot
        FILES_MATCHING PATTERN "*.py" PATTERN __pycache__ EXCLUDE)
