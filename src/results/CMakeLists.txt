bassir_module(results USES base text model random network stats engine host findings
              PRIVATE ${HDF5_HL_LIBRARIES} HDF5::HDF5)
