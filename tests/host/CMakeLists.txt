bassir_test(host SOURCES resources_test.cpp USES host schedule)
