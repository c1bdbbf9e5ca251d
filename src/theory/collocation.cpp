#include "theory/collocation.hpp"

#include <cmath>
#include <utility>

#include "theory/quadrature.hpp"

namespace bassir::theory {
namespace {

double lagrange_basis(const Values& c, std::size_t j, double x) {
  double product = 1;
  for (std::size_t k = 0; k < stage_count; ++k) {
    if (k != j) product *= (x - c[k]) / (c[j] - c[k]);
  }
  return product;
}

Radau make_radau() {
  // The stages before the last are the Gauss nodes of the weight 1 - x.
  Rule measure = legendre_rule(0, 1);
  for (Node& node : measure) node.weight *= 1 - node.x;
  const Rule inner = gauss_rule(measure, stage_count - 1);
  Radau method{};
  for (std::size_t i = 0; i < stage_count; ++i) method.c[i] = i < inner.size() ? inner[i].x : 1;
  for (std::size_t i = 0; i < stage_count; ++i) {
    for (const Node& node : legendre_rule(0, method.c[i])) {
      for (std::size_t j = 0; j < stage_count; ++j) {
        method.integral[i][j] += node.weight * lagrange_basis(method.c, j, node.x);
      }
    }
  }
  return method;
}

void subtract(double& from, double factor, double other) { from -= factor * other; }

void subtract(Values& from, double factor, const Values& other) {
  for (std::size_t j = 0; j < stage_count; ++j) from[j] -= factor * other[j];
}

/// Gaussian elimination with row pivoting, for a vector or a matrix on the right.
template <class Row>
std::array<Row, stage_count> eliminate(Matrix& matrix, std::array<Row, stage_count>& right) {
  Values reciprocal{};
#pragma GCC unroll 10
  for (std::size_t k = 0; k < stage_count; ++k) {
    std::size_t pivot = k;
    double largest = std::abs(matrix[k][k]);
    for (std::size_t i = k + 1; i < stage_count; ++i) {
      if (std::abs(matrix[i][k]) > largest) largest = std::abs(matrix[pivot = i][k]);
    }
    if (pivot != k) {
      std::swap(matrix[k], matrix[pivot]);
      std::swap(right[k], right[pivot]);
    }
    reciprocal[k] = 1 / matrix[k][k];
    const Values pivot_row = matrix[k];
    const Row pivot_right = right[k];
#pragma GCC unroll 1
    for (std::size_t i = k + 1; i < stage_count; ++i) {
      const double factor = matrix[i][k] * reciprocal[k];
      // Nothing reads the earlier columns again. An even start keeps the vectors aligned.
      for (std::size_t j = (k + 1) / 2 * 2; j < stage_count; ++j)
        matrix[i][j] -= factor * pivot_row[j];
      subtract(right[i], factor, pivot_right);
    }
  }
  std::array<Row, stage_count> solution{};
  for (std::size_t i = stage_count; i-- > 0;) {
    Row rest = right[i];
    for (std::size_t k = i + 1; k < stage_count; ++k) subtract(rest, matrix[i][k], solution[k]);
    subtract(solution[i], -reciprocal[i], rest);
  }
  return solution;
}

}  // namespace

const Radau& radau() {
  static const Radau method = make_radau();
  return method;
}

double dot(const Values& left, const Values& right) {
  double sum = 0;
  for (std::size_t j = 0; j < stage_count; ++j) sum += left[j] * right[j];
  return sum;
}

Values operator*(const Matrix& matrix, const Values& values) {
  Values product{};
  for (std::size_t i = 0; i < stage_count; ++i) product[i] = dot(matrix[i], values);
  return product;
}

Matrix operator*(const Matrix& left, const Matrix& right) {
  Matrix product{};
  for (std::size_t i = 0; i < stage_count; ++i) {
    for (std::size_t k = 0; k < stage_count; ++k) subtract(product[i], -left[i][k], right[k]);
  }
  return product;
}

Matrix identity_plus(const Matrix& matrix, const Values& scales) {
  Matrix sum = matrix;
  for (std::size_t i = 0; i < stage_count; ++i) {
    for (std::size_t j = 0; j < stage_count; ++j) sum[i][j] *= scales[j];
    sum[i][i] += 1;
  }
  return sum;
}

Values solve(Matrix matrix, Values right) { return eliminate(matrix, right); }

Matrix inverse(Matrix matrix) {
  Matrix identity = identity_plus({}, {});
  return eliminate(matrix, identity);
}

void solve_in_blocks(std::span<Matrix> blocks, std::span<Values> right) {
  const std::size_t count = right.size();
  const auto block = [&](std::size_t row, std::size_t column) -> Matrix& {
    return blocks[row * count + column];
  };
  const auto subtract = [](Values& from, const Values& part) {
    for (std::size_t i = 0; i < stage_count; ++i) from[i] -= part[i];
  };
  for (std::size_t last = count; last-- > 1;) {
    block(last, last) = inverse(block(last, last));
    for (std::size_t row = 0; row < last; ++row) {
      const Matrix factor = block(row, last) * block(last, last);
      subtract(right[row], factor * right[last]);
      for (std::size_t column = 0; column < last; ++column) {
        const Matrix part = factor * block(last, column);
        for (std::size_t i = 0; i < stage_count; ++i) subtract(block(row, column)[i], part[i]);
      }
    }
  }
  right[0] = solve(block(0, 0), right[0]);
  for (std::size_t row = 1; row < count; ++row) {
    for (std::size_t column = 0; column < row; ++column)
      subtract(right[row], block(row, column) * right[column]);
    right[row] = block(row, row) * right[row];
  }
}

}  // namespace bassir::theory
