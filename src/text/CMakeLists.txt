bassir_module(text SOURCES encoding.cpp gzip.cpp number.cpp text_file.cpp utf8.cpp words.cpp USES base
              PRIVATE ZLIB::ZLIB Iconv::Iconv)
