bassir_module(experiment USES base text model network netfile theory observers engine
              PRIVATE yaml-cpp::yaml-cpp)
