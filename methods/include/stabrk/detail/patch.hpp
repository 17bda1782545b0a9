#pragma once

// Not part of the interface: what passes between the library and a compiled stencil.

#include <array>
#include <memory>
#include <utility>

#include "stabrk/grid.hpp"
#include "stabrk/system.hpp"

namespace stabrk::detail {

/// Rows of values: row r of species s starts at `data + s * species + r * row`.
struct Rows {
  double* data;
  Index species;
  Index row;
};

/// How much of a patch's formula a stage needs. Each has a loop of its own.
enum class Update {
  none,     ///< f
  own,      ///< slope·f + own·centre
  blend,    ///< slope·f + centre + weights[0]·(terms[0] − centre), if own + weights[0] = 1
  general,  ///< All of it.
};

/// Consecutive rows on which to form  target = slope·f(centre) + own·centre + Σ weights·terms.
struct Patch {
  static constexpr int max_terms = 3;

  double t;
  Index width;
  Index rows;
  Index first_cell;
  std::array<const double*, 3> x;  ///< The coordinates along each axis, from the first cell on.
  std::array<double, 3> inverse_spacing;

  Rows centre;
  std::array<Rows, 3> lower;  ///< Along the first axis, only the one value beyond each row.
  std::array<Rows, 3> upper;

  // The target and the terms are laid out as the centre is.
  double* target;
  Update update;
  double slope;
  double own;
  std::array<double, max_terms> weights;
  std::array<double*, max_terms> terms;  ///< Only the first may be the target.
};

constexpr int terms_in(Update update) {
  if (update == Update::general) return Patch::max_terms;
  return update == Update::blend ? 1 : 0;
}

class Stencil {
 public:
  explicit Stencil(Grid grid) : grid_(std::move(grid)) {}
  virtual ~Stencil() = default;

  [[nodiscard]] const Grid& grid() const { return grid_; }
  virtual void apply(const Patch& patch) const = 0;

 private:
  Grid grid_;
};

/// Checks the grid, and derives from the stencil all that a system can tell.
[[nodiscard]] System system_of(const std::shared_ptr<const Stencil>& stencil);

}  // namespace stabrk::detail
