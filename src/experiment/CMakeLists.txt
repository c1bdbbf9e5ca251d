bassir_module(experiment USES base text model network netfile theory PRIVATE yaml-cpp::yaml-cpp)
