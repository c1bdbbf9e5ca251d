#include "cli/blas_threads.hpp"

#include <dlfcn.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

namespace bassir {

void restart_without_blas_threads(char** arguments) {
  constexpr const char* variable = "OPENBLAS_NUM_THREADS";
  const char* threads = std::getenv(variable);
  if (threads != nullptr && std::string_view(threads) == "1") return;
  if (dlsym(RTLD_DEFAULT, "openblas_get_num_threads") == nullptr) return;
  setenv(variable, "1", 1);
  // If this fails we go on as we are, which only harms under such a limit.
  execv(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments);  // NOLINT(*-int-to-ptr)
}

}  // namespace bassir
