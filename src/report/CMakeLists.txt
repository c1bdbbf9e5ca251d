bassir_module(report USES text model stats verdict PRIVATE nlohmann_json::nlohmann_json)
