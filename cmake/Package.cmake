set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The bassir authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Simulates the exact chain on a grid of networks and rates, on threads and MPI
ranks, and tests the adoption curves against their conjectured bounds.")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)  # which also has the package run ldconfig
# No library names these: the launcher, and what bassir-plot imports.
set(launcher openmpi-bin)
if(MPI_CXX_LIBRARIES MATCHES mpich)
  set(launcher mpich)
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "${launcher}, python3, python3-h5py, python3-matplotlib, python3-numpy, python3-scipy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-xarray, slurm-client")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME bassir-${PROJECT_VERSION})
# The script fills the tarball, so that no stray file of the checkout gets in.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/nothing)
set(CPACK_SOURCE_INSTALLED_DIRECTORIES ${PROJECT_BINARY_DIR}/nothing /)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/SourceTarball.cmake)
set(CPACK_BASSIR_CHECKOUT ${PROJECT_SOURCE_DIR})

include(CPack)
