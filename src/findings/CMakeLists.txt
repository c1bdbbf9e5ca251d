bassir_module(findings SOURCES result.cpp USES base text theory engine schedule verdict)
