bassir_test(exactness SOURCES bounds_test.cpp engines_test.cpp misfit.cpp precision_test.cpp
            range_test.cpp PRIVATE test_support)
bassir_test(wider_model SOURCES misfit.cpp nodes_test.cpp wider_model_test.cpp PRIVATE test_support)
bassir_test(campaigns SOURCES campaign_curves_test.cpp campaigns_test.cpp misfit.cpp
            PRIVATE test_support Boost::boost)
bassir_test(combinations SOURCES combinations_test.cpp misfit.cpp seeding_test.cpp
            segments_test.cpp USES seeding PRIVATE test_support)
bassir_test(coverage SOURCES coverage_test.cpp PRIVATE test_support)
bassir_test(differences SOURCES differences_test.cpp PRIVATE test_support)
if(igraph_FOUND)
  bassir_test(igraph SOURCES igraph_test.cpp PRIVATE test_support igraph::igraph)
endif()

add_executable(calibrate calibrate.cpp)
target_link_libraries(calibrate PRIVATE test_support bassir_schedule)
target_compile_options(calibrate PRIVATE -O1)
add_test(NAME calibration COMMAND calibrate 100)
