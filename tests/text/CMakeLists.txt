bassir_test(text SOURCES text_test.cpp USES text PRIVATE ZLIB::ZLIB)
