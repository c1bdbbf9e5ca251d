# All that bassir needs, from conda-forge: see docs/guide/install.md.
name: bassir
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - binutils
  - cmake >=3.23
  - ninja
  - git
  - openmpi
  - hdf5
  - cereal
  - cli11
  - expat
  - fmt
  - libboost-devel
  - libhwy
  - libiconv
  - nettle
  - nlohmann_json
  - yaml-cpp
  - zlib
  # The Python package and the figures
  - python
  - pip
  - pybind11
  - scikit-build-core >=1.1
  - h5netcdf
  - h5py
  - matplotlib-base
  - networkx
  - numpy
  - pandas
  - scipy
  - xarray
