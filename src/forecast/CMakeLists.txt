bassir_module(forecast
  SOURCES forecast.cpp probe.cpp
  USES base experiment stats engine host schedule)
