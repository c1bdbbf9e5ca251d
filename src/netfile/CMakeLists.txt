bassir_module(netfile USES base text model network SUBFOLDERS input graph table formats
              PRIVATE EXPAT::EXPAT nlohmann_json::nlohmann_json)

# Only these see each byte or edge of a large file. The rest compile much sooner at -O1.
set(hot input/amounts.cpp input/labels.cpp graph/listing.cpp graph/simplify.cpp table/edge_list.cpp
        table/rows.cpp formats/arrays.cpp)
target_compile_options(bassir_netfile PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
