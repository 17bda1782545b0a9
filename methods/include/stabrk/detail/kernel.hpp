#pragma once

// Not part of the interface: the inner loop, which is compiled together with the user's formula.

#include <algorithm>
#include <array>
#include <type_traits>
#include <utility>

#include "stabrk/cell.hpp"
#include "stabrk/detail/patch.hpp"

namespace stabrk::detail {

/// Calls `body` with 0 to Count − 1. Unlike a loop, it leaves no choice to the optimiser.
template <int Count, class Body>
void unrolled(const Body& body) {
  [&]<int... I>(std::integer_sequence<int, I...>) {
    (body(I), ...);
  }(std::make_integer_sequence<int, Count>{});
}

#if defined(__AVX512F__)
inline constexpr int native_lanes = 8;
#elif defined(__AVX__)
inline constexpr int native_lanes = 4;
#else
inline constexpr int native_lanes = 2;
#endif

/// The portable vector types of GCC and Clang.
template <int Lanes>
struct PackOf {
  using Aligned [[gnu::vector_size(Lanes * sizeof(double))]] = double;
  using Unaligned [[gnu::vector_size(Lanes * sizeof(double)), gnu::aligned(sizeof(double))]] =
      double;
};

/// The cells of a patch, numbered row after row, and taken in packs of `Lanes` side by side.
///
/// The neighbours along a row come from the packs before and after, and at its ends from the
/// boundary. Where the packs do not fill the row, one more overlaps the last: there is no scalar
/// remainder.
template <int Dimensions, int Species, Layout Order, Update Kind, int Lanes, class Formula>
class Sweep {
 public:
  Sweep(const Formula& formula, const Patch& patch)
      : formula_(formula), patch_(patch), t_(patch.t), slope_(patch.slope), own_(patch.own) {
    unrolled<Dimensions>([&](int axis) { inverse_spacing_[axis] = patch.inverse_spacing[axis]; });
    unrolled<terms>([&](int j) { weights_[j] = patch.weights[j]; });
  }

  void row(Index row) const {
    const Index begin = row * patch_.width;
    const Index end = begin + patch_.width;
    const Place place{
        begin, {0, Dimensions > 1 ? patch_.x[1][row] : 0, Dimensions > 2 ? *patch_.x[2] : 0}};
    const Packs first = spread(patch_.lower[0], row * patch_.lower[0].row);
    const Packs last = spread(patch_.upper[0], row * patch_.upper[0].row);
    if (patch_.width % Lanes == 0) return whole_packs(place, end, first, last);

    // It is worked out before the others, which may overwrite a term that it shares with them.
    const Index tail = end - Lanes;
    const Packs u = cells(patch_.centre, tail);
    const Packs at_tail = stage(place, tail, cells(patch_.centre, tail - 1), u, shift<1>(u, last));
    const Index filled = end - patch_.width % Lanes;
    whole_packs(place, filled, first, spread(patch_.centre, filled * (interleaved ? Species : 1)));
    store(tail, at_tail);
  }

 private:
  static constexpr int terms = terms_in(Kind);
  static constexpr bool interleaved = Order == Layout::by_cell && Species > 1;
  /// Sixteen registers do not hold several species across a store, so these are loaded again.
  static constexpr bool scarce_registers = Lanes == 4 && Species > 1 && !interleaved;
  using Pack = typename PackOf<Lanes>::Aligned;
  using Unaligned = typename PackOf<Lanes>::Unaligned;

  /// Which of a pack's cells is in a lane, and the reverse. Two interleaved species are parted
  /// soonest if values move only within pairs of lanes, and the formula does not mind the order.
  static constexpr bool zipped = interleaved && Species == 2 && Lanes > 1;
  static constexpr int cell_in(int lane) {
    return zipped ? lane / 2 + lane % 2 * (Lanes / 2) : lane;
  }
  static constexpr int lane_of(int cell) {
    return zipped ? 2 * cell % Lanes + 2 * cell / Lanes : cell;
  }

  /// All species of `Lanes` cells.
  struct Packs {
    Pack pack[Species];

    // GCC leaves a struct in memory if it is large and is ever copied as a whole.
    Packs() = default;
    Packs(const Packs& other) { *this = other; }
    Packs& operator=(const Packs& other) {  // NOLINT(bugprone-unhandled-self-assignment)
      unrolled<Species>([&](int s) { pack[s] = other.pack[s]; });
      return *this;
    }
  };

  /// A row's first cell, and its coordinates on the other axes.
  struct Place {
    Index begin;
    Point x;
  };

  /// Clang vectorises a loop over the lanes only if it sees them as an array.
  template <class AnyPack>
  static decltype(auto) lanes(AnyPack& pack) {
#if defined(__clang__)
    return reinterpret_cast<std::conditional_t<std::is_const_v<AnyPack>, const double, double>*>(
        &pack);
#else
    return (pack);
#endif
  }

  /// Makes a pack of `lane(0)`, `lane(1)`, …
  template <class Lane>
  static Pack gather(const Lane& lane) {
    return [&]<int... L>(std::integer_sequence<int, L...>) {
      return Pack{lane(L)...};
    }(std::make_integer_sequence<int, Lanes>{});
  }

  template <class Make>
  static Packs for_species(const Make& make) {
    Packs packs;
    unrolled<Species>([&](int k) { packs.pack[k] = make(k); });
    return packs;
  }

  static double* address(const Rows& rows, Index cell, int pack) {
    return interleaved ? rows.data + cell * Species + pack * Lanes
                       : rows.data + pack * rows.species + cell;
  }
  static Packs load(const Rows& rows, Index cell) {
    return for_species(
        [&](int k) -> Pack { return *reinterpret_cast<Unaligned*>(address(rows, cell, k)); });
  }
  [[nodiscard]] Rows state(double* data) const { return {data, patch_.centre.species, 0}; }
  void store(Index cell, const Packs& packs) const {
    unrolled<Species>([&](int k) {
      *reinterpret_cast<Unaligned*>(address(state(patch_.target), cell, k)) = packs.pack[k];
    });
  }

  /// The cells from `first` on, with one species to a pack.
  static Packs cells(const Rows& rows, Index first) {
    const Packs stored = load(rows, first);
    if constexpr (!interleaved) return stored;
    return for_species([&](int s) {
      return gather([&](int l) {
        const int value = cell_in(l) * Species + s;
        return stored.pack[value / Lanes][value % Lanes];
      });
    });
  }
  /// The reverse of that.
  static Packs in_layout(const Packs& cells) {
    if constexpr (!interleaved) return cells;
    return for_species([&](int k) {
      return gather([&](int l) {
        return cells.pack[(k * Lanes + l) % Species][lane_of((k * Lanes + l) / Species)];
      });
    });
  }

  /// One cell in every lane.
  static Packs spread(const Rows& rows, Index offset) {
    return for_species([&](int s) {
      const double value = rows.data[offset + s * rows.species];
      return gather([=](int) { return value; });
    });
  }

  /// The cells from number `By` of `left` on, into `right`.
  template <int By>
  static Packs shift(const Packs& left, const Packs& right) {
    constexpr auto from = [](int cell) { return cell / Lanes * Lanes + lane_of(cell % Lanes); };
    return for_species([&](int s) {
      return [&]<int... L>(std::integer_sequence<int, L...>) {
        return __builtin_shufflevector(left.pack[s], right.pack[s], from(cell_in(L) + By)...);
      }(std::make_integer_sequence<int, Lanes>{});
    });
  }

  /// The same for two packs within a row, from `first` on. With four lanes a shift takes two slow
  /// shuffles, and it is cheaper to load the cells again.
  template <int By>
  [[nodiscard]] Packs straddle(Index first, const Packs& left, const Packs& right) const {
    if constexpr (Lanes == 4) return cells(patch_.centre, first + By);
    return shift<By>(left, right);
  }

  void whole_packs(const Place& place, Index end, const Packs& before, const Packs& beyond) const {
    const Index last = end - Lanes;
    Packs u = cells(patch_.centre, place.begin);
    Packs west = shift<Lanes - 1>(before, u);
    for (Index cell = place.begin; cell < last; cell += Lanes) {
      const Packs after = cells(patch_.centre, cell + Lanes);
      store(cell, stage(place, cell, west, u, straddle<1>(cell, u, after)));
      west = straddle<Lanes - 1>(cell, u, after);
      u = scarce_registers ? cells(patch_.centre, cell + Lanes) : after;
    }
    store(last, stage(place, last, west, u, shift<1>(u, beyond)));
  }

  [[nodiscard]] Packs f(const Place& place, Index first, const Packs& west, const Packs& u,
                        const Packs& east) const {
    Packs lower[Dimensions]{west};
    Packs upper[Dimensions]{east};
    unrolled<Dimensions - 1>([&](int k) {
      lower[k + 1] = cells(patch_.lower[k + 1], first);
      upper[k + 1] = cells(patch_.upper[k + 1], first);
    });
    const Pack x = gather([&](int l) { return patch_.x[0][first - place.begin + cell_in(l)]; });

    Packs rates;
    // The loop to vectorise. It is not marked `omp simd`, because the formula is allowed to throw.
#if defined(__clang__)
#pragma clang loop vectorize(assume_safety) vectorize_width(Lanes) unroll(disable)
#else
#pragma GCC ivdep
#pragma GCC unroll 1
#endif
    for (int l = 0; l < Lanes; ++l) {
      Cell<Dimensions, Species> cell;
      cell.t = t_;
      cell.index = patch_.first_cell + first + cell_in(l);
      unrolled<Species>([&](int s) { cell.u[s] = lanes(u.pack[s])[l]; });
      unrolled<Dimensions>([&](int axis) {
        cell.x[axis] = axis == 0 ? lanes(x)[l] : place.x[axis];
        cell.inverse_spacing[axis] = inverse_spacing_[axis];
        unrolled<Species>([&](int s) {
          cell.lower[axis][s] = lanes(lower[axis].pack[s])[l];
          cell.upper[axis][s] = lanes(upper[axis].pack[s])[l];
        });
      });
      const std::array<double, Species> rate{formula_(std::as_const(cell))};
      unrolled<Species>([&](int s) { lanes(rates.pack[s])[l] = rate[s]; });
    }
    return in_layout(rates);
  }

  [[nodiscard]] Packs stage(const Place& place, Index cell, const Packs& west, const Packs& here,
                            const Packs& east) const {
    const Packs centre = interleaved ? load(patch_.centre, cell) : here;
    Packs result = f(place, cell, west, here, east);
    if constexpr (Kind == Update::none) return result;
    unrolled<Species>([&](int k) {
      const Pack u = centre.pack[k];
      const auto term = [&](int j) { return load(state(patch_.terms[j]), cell).pack[k]; };
      Pack sum = Kind == Update::blend ? u + weights_[0] * (term(0) - u) : own_ * u;
      if constexpr (Kind == Update::general)
        unrolled<terms>([&](int j) { sum += weights_[j] * term(j); });
      result.pack[k] = sum + slope_ * result.pack[k];
    });
    return result;
  }

  // The doubles are copies, which stay in registers because no store can change them.
  static constexpr bool small = std::is_trivially_copyable_v<Formula> && sizeof(Formula) <= 256;
  std::conditional_t<small, Formula, const Formula&> formula_;
  const Patch& patch_;
  double t_;
  double slope_;
  double own_;
  std::array<double, Dimensions> inverse_spacing_;
  std::array<double, Patch::max_terms> weights_;
};

template <int Dimensions, int Species, Layout Order, class Formula>
class Kernel final : public Stencil {
 public:
  Kernel(Grid grid, Formula formula) : Stencil(std::move(grid)), formula_(std::move(formula)) {}

  void apply(const Patch& patch) const override {
    if (patch.width < native_lanes) return run<1>(patch);
    run<native_lanes>(patch);
  }

 private:
  template <int Lanes>
  void run(const Patch& patch) const {
    if (patch.update == Update::blend) return sweep<Update::blend, Lanes>(patch);
    if (patch.update == Update::general) return sweep<Update::general, Lanes>(patch);
    if (patch.update == Update::own) return sweep<Update::own, Lanes>(patch);
    sweep<Update::none, Lanes>(patch);
  }

  template <Update Kind, int Lanes>
#if defined(__AVX512F__) && !defined(__clang__)
  [[gnu::target("prefer-vector-width=512")]]
#endif
  [[gnu::flatten, gnu::noinline]] void
  sweep(const Patch& patch) const {
    const Sweep<Dimensions, Species, Order, Kind, Lanes, Formula> cells(formula_, patch);
    const Index rows = Dimensions == 1 ? 1 : patch.rows;
    for (Index row = 0; row < rows; ++row) cells.row(row);
  }

  Formula formula_;
};

}  // namespace stabrk::detail
