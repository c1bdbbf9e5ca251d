bassir_module(
  netfile
  SOURCES amounts.cpp canonical.cpp column_names.cpp detect.cpp edge_columns.cpp edge_list.cpp
          gml.cpp graphml.cpp header.cpp labels.cpp listing.cpp load.cpp matrix.cpp
          matrix_market.cpp matrix_shape.cpp outline.cpp pajek.cpp preamble.cpp rates_table.cpp
          rows.cpp simplify.cpp slips.cpp table.cpp
  USES text network)
if(igraph_FOUND)
  target_sources(bassir_netfile PRIVATE igraph.cpp)
  target_link_libraries(bassir_netfile PRIVATE igraph::igraph)
else()
  target_sources(bassir_netfile PRIVATE no_igraph.cpp)
endif()
# Only these see each byte or edge of a large file. The rest compile much sooner at -O1.
set(hot amounts.cpp edge_list.cpp labels.cpp listing.cpp rows.cpp simplify.cpp)
target_compile_options(bassir_netfile PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
