bassir_module(findings USES base text model theory stats engine schedule verdict)
