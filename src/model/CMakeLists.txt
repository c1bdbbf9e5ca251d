bassir_module(model SOURCES cell.cpp rates.cpp USES base)
