#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

namespace stabrk {
namespace detail {

/// The coefficients of (eʳ − 1 − r)/r² ≈ Σ cₙrⁿ on |r| ≤ ½·ln 2, to degree 9: Taylor's series,
/// whose higher terms are each cancelled by a multiple of a Chebyshev polynomial; Lanczos (1956).
inline constexpr std::array<double, 14> exp_series = [] {
  constexpr double reach = std::numbers::ln2 / 2;
  std::array<double, 14> c{0.5};
  for (int n = 1; n < 14; ++n) c[n] = c[n - 1] / (n + 2);
  for (int n = 13; n > 9; --n) {
    double term = c[n];
    for (int k = 0; 2 * k <= n; ++k) {
      c[n - 2 * k] -= term;
      term *= -reach * reach / 4 * (n - 2 * k) * (n - 2 * k - 1) / ((k + 1) * (n - k - 1));
    }
  }
  return c;
}();

}  // namespace detail

/// eˣ to two units in the last place, in a form that compilers vectorise: use it in a stencil's
/// formula, where `std::exp` is called once for each cell. It is 0 below −708 and ∞ above 709.
[[nodiscard]] inline double exp(double x) {
  // x = k·ln 2 + r. Adding 1.5·2⁵² rounds to a whole number and leaves k in the lowest bits.
  constexpr double shift = 0x1.8p52;
  constexpr double ln2_high = 0x1.62e42feep-1;  // Short enough for k·ln2_high to be exact.
  constexpr double ln2_low = 0x1.a39ef35793c76p-33;
  const double shifted = x * std::numbers::log2e + shift;
  const double k = shifted - shift;
  const double r = (x - k * ln2_high) - k * ln2_low;

  // The series in two halves, so that the chains of multiplications overlap.
  const auto& c = detail::exp_series;
  const double q = r * r;
  const double even = c[0] + q * (c[2] + q * (c[4] + q * (c[6] + q * c[8])));
  const double odd = c[1] + q * (c[3] + q * (c[5] + q * (c[7] + q * c[9])));
  const double series = 1 + (r + q * (even + r * odd));

  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  const double power = std::bit_cast<double>((bits(shifted) + 1023) << 52) * series;

  // Without AVX-512, GCC does not vectorise a branch, so masks cut the range to 0.5 ± 708.5.
  // Magnitudes compare as their bits do. NaN lies above ∞ there, and is let through.
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto if_negative = [](std::uint64_t word) { return 0 - (word >> 63); };
  const std::uint64_t distance = bits(std::abs(x - 0.5));
  const std::uint64_t outside =
      if_negative((bits(708.5) - distance) & ~(bits(infinity) - distance));
  const std::uint64_t limit = bits(infinity) & ~if_negative(bits(x));
  return std::bit_cast<double>((bits(power) & ~outside) | (limit & outside));
}

}  // namespace stabrk
