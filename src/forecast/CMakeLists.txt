bassir_module(forecast USES base experiment stats engine host schedule)
