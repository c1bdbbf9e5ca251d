bassir_module(findings USES base text model network theory stats engine schedule verdict)
