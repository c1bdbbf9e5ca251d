bassir_module(engine
  SOURCES backlog.cpp buffer.cpp chain.cpp clocks.cpp complete.cpp cost.cpp direct.cpp
          event_queue.cpp events.cpp graph_cache.cpp listed.cpp method.cpp rate_source.cpp
          relaxation.cpp sample_counter.cpp simulator.cpp sweeps.cpp thresholds.cpp topology.cpp
  USES base model random network stats
  PRIVATE bassir_simd)
