#pragma once

namespace bassir {

/// Starts the program again with OPENBLAS_NUM_THREADS=1, if OpenBLAS has started threads.
///
/// igraph may bring that library in. As it loads, before `main`, it starts a thread for each core
/// and reserves 128 MB for each. We never use them, and under `ulimit -v` or `-d` they retry the
/// allocation for ever, which takes a core and blocks the exit.
void restart_without_blas_threads(char** arguments);

}  // namespace bassir
