// Adoption on a scale-free tree, beside the curve that was conjectured to lie below it.

#include <bassir/bassir.hpp>
#include <cstdio>

int main() {
  const bassir::Rates rates = {.p = 0.01, .q = 0.1};
  const std::vector<double> times = {20, 40, 60};

  const auto network = bassir::Network::scale_free(10'000);
  const auto result = bassir::simulate(network, {.rates = rates, .times = times, .replicas = 1024});
  const auto bound = bassir::exact_curve(bassir::Limit::one_sided, rates, times);

  for (std::size_t n = 0; n < times.size(); ++n) {
    std::printf("t = %g: f = %.4f +- %.4f, one-sided ring %.4f\n", times[n], result.f_mean[n],
                result.f_sem[n], bound.f[n]);
  }
}
