bassir_module(text
  SOURCES binary_formats.cpp encoding.cpp gzip.cpp number.cpp text_file.cpp units.cpp utf8.cpp
          words.cpp zip.cpp
  USES base
  PRIVATE Minizip::Minizip ZLIB::ZLIB Iconv::Iconv)
