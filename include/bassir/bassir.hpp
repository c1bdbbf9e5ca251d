#pragma once

// The whole library. Its functions throw `bassir::InputError` on values that they cannot take.

#include "bassir/error.hpp"
#include "bassir/exact_curve.hpp"
#include "bassir/model.hpp"
#include "bassir/network.hpp"
#include "bassir/simulate.hpp"
