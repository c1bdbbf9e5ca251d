bassir_module(results USES base text model random network stats observers engine experiment host schedule findings
              PRIVATE ${HDF5_HL_LIBRARIES} HDF5::HDF5)
