set(input amounts.cpp cells.cpp input.cpp labels.cpp options.cpp)
set(graph canonical.cpp listing.cpp simplify.cpp typos.cpp)
set(table adjacency_list.cpp column_names.cpp count_line.cpp edge_columns.cpp edge_list.cpp ends.cpp
          header.cpp layout.cpp margins.cpp matrix.cpp matrix_shape.cpp nobody.cpp
          node_table.cpp pairs.cpp preamble.cpp rates_table.cpp rows.cpp sample.cpp
          stray_rows.cpp survey.cpp table.cpp ties.cpp)
set(formats archive.cpp detect.cpp gexf.cpp gml.cpp graphml.cpp json.cpp matrix_market.cpp
            named_graph.cpp node_link.cpp pajek.cpp workbook.cpp xml.cpp)
foreach(folder IN ITEMS input graph table formats)
  list(TRANSFORM ${folder} PREPEND ${folder}/)
endforeach()
bassir_module(netfile SOURCES ${input} ${graph} ${table} ${formats} load.cpp
              USES base text model network SUBFOLDERS input graph table formats
              PRIVATE EXPAT::EXPAT nlohmann_json::nlohmann_json)

# Only these see each byte or edge of a large file. The rest compile much sooner at -O1.
set(hot input/amounts.cpp input/labels.cpp graph/listing.cpp graph/simplify.cpp table/edge_list.cpp
        table/rows.cpp)
target_compile_options(bassir_netfile PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
