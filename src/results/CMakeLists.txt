bassir_module(results
  SOURCES file_lock.cpp file_size.cpp hdf5.cpp hdf5_input.cpp hdf5_output.cpp layout_cells.cpp
          layout_findings.cpp layout_progress.cpp layout_provenance.cpp layout_tallies.cpp
          merge.cpp ownership.cpp read.cpp replacement.cpp writer.cpp
  USES base model random stats host findings
  PRIVATE ${HDF5_HL_LIBRARIES} HDF5::HDF5)
