bassir_public_library(USES base model network theory experiment schedule findings)
target_link_libraries(bassir_api PRIVATE OpenMP::OpenMP_CXX)
