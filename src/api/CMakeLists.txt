bassir_public_library(SOURCES checks.cpp exact_curve.cpp network.cpp simulate.cpp
                      USES engine netfile stats theory)
target_link_libraries(bassir_api PRIVATE OpenMP::OpenMP_CXX)
