bassir_public_library(USES base model network theory observers engine experiment schedule findings)
target_link_libraries(bassir_api PRIVATE OpenMP::OpenMP_CXX)
