bassir_public_library(
  SOURCES exact_curve.cpp network.cpp simulate.cpp
  USES base model network netfile theory stats schedule)
target_link_libraries(bassir_api PRIVATE OpenMP::OpenMP_CXX)
