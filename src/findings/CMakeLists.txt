bassir_module(findings USES base text model network theory experiment stats observers engine
              schedule verdict)
