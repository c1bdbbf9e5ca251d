bassir_module(experiment
  SOURCES cells.cpp commas.cpp experiment.cpp field.cpp file_network.cpp grid.cpp networks.cpp
          numerals.cpp overrides.cpp series.cpp settings.cpp times.cpp yaml.cpp yaml_node.cpp
          yaml_text.cpp
  USES base text model network netfile theory
  PRIVATE yaml-cpp::yaml-cpp)
