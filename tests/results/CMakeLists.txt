bassir_test(results SOURCES file_test.cpp USES results engine)
