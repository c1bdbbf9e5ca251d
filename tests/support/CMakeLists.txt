add_library(test_support STATIC ensembles.cpp master_equation.cpp message_passing.cpp
                                market.cpp)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(test_support PUBLIC bassir_engine bassir_text bassir_verdict)
target_compile_options(test_support PRIVATE -O1)
