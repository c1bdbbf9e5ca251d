bassir_module(job
  SOURCES checkpoints.cpp coordinator.cpp job.cpp progress.cpp resume.cpp
  USES base text engine host schedule forecast findings results ranks
  PRIVATE OpenMP::OpenMP_CXX)
