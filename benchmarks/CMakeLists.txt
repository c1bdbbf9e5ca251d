# Built only on request, as the target `benchmarks`.
add_custom_target(benchmarks)

function(bassir_benchmark name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE ${ARGN})
  add_dependencies(benchmarks bench_${name})
endfunction()

bassir_benchmark(cliffs bassir_engine)
bassir_benchmark(floor bassir_random)
bassir_benchmark(messages bassir_job)
bassir_benchmark(multiples bassir_engine)
bassir_benchmark(tuning bassir_engine)
if(igraph_FOUND)
  bassir_benchmark(load_edges bassir_netfile igraph::igraph)
  bassir_benchmark(peer igraph::igraph)
endif()
