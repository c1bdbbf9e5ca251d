bassir_module(text USES base PRIVATE ZLIB::ZLIB Iconv::Iconv)
