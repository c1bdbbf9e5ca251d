bassir_module(report
  SOURCES json.cpp prose.cpp table.cpp
  USES text stats verdict
  PRIVATE nlohmann_json::nlohmann_json)
