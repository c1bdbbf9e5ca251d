#include "theory/quadrature.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

namespace bassir::theory {
namespace {

/// The symmetric tridiagonal matrix of a measure's orthogonal polynomials.
struct Jacobi {
  std::vector<double> diagonal;
  std::vector<double> beside;  ///< [i] couples rows i and i + 1
};

/// Lanczos's recurrence. Its vectors lose their orthogonality, but the rule does not suffer.
Jacobi jacobi_matrix(const Rule& measure, std::size_t size) {
  const double mass = total_weight(measure);
  std::vector<double> current, previous(measure.size());
  for (const Node& node : measure) current.push_back(std::sqrt(node.weight / mass));
  Jacobi matrix;
  double beta = 0;
  do {
    double alpha = 0;
    for (std::size_t i = 0; i < measure.size(); ++i) {
      previous[i] = measure[i].x * current[i] - beta * previous[i];
      alpha += previous[i] * current[i];
    }
    double norm = 0;
    for (std::size_t i = 0; i < measure.size(); ++i) {
      previous[i] -= alpha * current[i];
      norm += previous[i] * previous[i];
    }
    beta = std::sqrt(norm);
    matrix.diagonal.push_back(alpha);
    matrix.beside.push_back(beta);
    for (double& entry : previous) entry /= beta;
    current.swap(previous);
  } while (matrix.diagonal.size() < size && beta > 0);
  return matrix;
}

/// One QR step with Wilkinson's shift on rows `first` to `last`, which rotates `first_row` along.
void qr_step(Jacobi& matrix, std::size_t first, std::size_t last, std::vector<double>& first_row) {
  auto& [d, e] = matrix;
  const double half_gap = (d[last - 1] - d[last]) / 2;
  const double root = std::copysign(std::hypot(half_gap, e[last - 1]), half_gap);
  double x = d[first] - d[last] + e[last - 1] * e[last - 1] / (half_gap + root);
  double bulge = e[first];
  for (std::size_t i = first; i < last; ++i) {
    const double length = std::sqrt(x * x + bulge * bulge);
    const double c = length > 0 ? x / length : 1;
    const double s = length > 0 ? bulge / length : 0;
    if (i > first) e[i - 1] = length;
    const double turn = (d[i + 1] - d[i]) * s + 2 * c * e[i];
    d[i] += s * turn;
    d[i + 1] -= s * turn;
    x = e[i] = c * turn - e[i];
    bulge = s * e[i + 1];
    e[i + 1] *= c;
    const double left = first_row[i];
    first_row[i] = c * left + s * first_row[i + 1];
    first_row[i + 1] = c * first_row[i + 1] - s * left;
  }
}

}  // namespace

Rule legendre_rule(double from, double to) {
  using Gauss = boost::math::quadrature::gauss<double, 20>;
  const double half = (to - from) / 2;
  Rule rule;
  for (std::size_t i = 0; i < Gauss::abscissa().size(); ++i) {
    for (const double sign : {-1, 1}) {
      rule.push_back({from + half * (1 + sign * Gauss::abscissa()[i]), half * Gauss::weights()[i]});
    }
  }
  return rule;
}

// Golub and Welsch: the nodes are the eigenvalues of the Jacobi matrix, and the weights are the
// squared first components of its eigenvectors.
Rule gauss_rule(const Rule& measure, std::size_t size) {
  Jacobi matrix = jacobi_matrix(measure, size);
  std::vector<double> first_row(matrix.diagonal.size());
  first_row[0] = 1;
  double scale = 0;
  for (const Node& node : measure) scale = std::max(scale, std::abs(node.x));
  for (std::size_t last = first_row.size() - 1; last > 0;) {
    std::size_t first = last;  // of the last block that has not yet split
    while (first > 0 && std::abs(matrix.beside[first - 1]) > 1e-16 * scale) --first;
    if (first < last) {
      qr_step(matrix, first, last, first_row);
    } else {
      --last;
    }
  }
  const double mass = total_weight(measure);
  Rule rule;
  for (std::size_t i = 0; i < first_row.size(); ++i) {
    rule.push_back({matrix.diagonal[i], mass * first_row[i] * first_row[i]});
  }
  std::sort(rule.begin(), rule.end(), [](const Node& a, const Node& b) { return a.x < b.x; });
  return rule;
}

double total_weight(const Rule& rule) {
  double sum = 0;
  for (const Node& node : rule) sum += node.weight;
  return sum;
}

}  // namespace bassir::theory
