bassir_module(seeding USES base model random network engine PRIVATE OpenMP::OpenMP_CXX)
