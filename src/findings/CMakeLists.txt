bassir_module(findings USES base text model network theory experiment stats engine schedule verdict)
