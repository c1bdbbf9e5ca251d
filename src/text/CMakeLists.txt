bassir_module(text USES base PRIVATE Minizip::Minizip ZLIB::ZLIB Iconv::Iconv)
