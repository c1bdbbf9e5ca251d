bassir_module(model SOURCES cell.cpp parameters.cpp USES base)
