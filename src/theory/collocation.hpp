#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace bassir::theory {

// Radau IIA collocation: over a step, each unknown is a polynomial that meets its equation at the
// stages. It is L-stable, so the length of a step follows the solution and not the fastest rate.
// The systems here are small or nearly diagonal, and are solved to ten digits in a dozen steps,
// where the stiff steppers of Boost.Odeint, of fourth order, would take a thousand.

inline constexpr std::size_t stage_count = 10;

using Values = std::array<double, stage_count>;  ///< one for each stage; the last ends the step
using Matrix = std::array<Values, stage_count>;

struct Radau {
  Values c;         ///< the stages' times, in a step from 0 to 1
  Matrix integral;  ///< takes a function's values to those of its integral from 0
};

const Radau& radau();

Values operator*(const Matrix& matrix, const Values& values);
Matrix operator*(const Matrix& left, const Matrix& right);
double dot(const Values& left, const Values& right);

/// The identity plus `matrix` with each column multiplied by its entry of `scales`.
Matrix identity_plus(const Matrix& matrix, const Values& scales);

Values solve(Matrix matrix, Values right);
Matrix inverse(Matrix matrix);

/// Solves a square system of such blocks, given row by row, and leaves the solution in `right`. The
/// blocks on the diagonal must dominate, from the second on.
void solve_in_blocks(std::span<Matrix> blocks, std::span<Values> right);

}  // namespace bassir::theory
