bassir_module(report
  SOURCES json.cpp prose.cpp table.cpp
  USES text model stats verdict
  PRIVATE nlohmann_json::nlohmann_json)
