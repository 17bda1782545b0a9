// The sweeps against a plain loop over the same grid, for every kind of boundary and layout.

#include <boost/test/unit_test.hpp>
#include <random>

#include "stabrk/stabrk.hpp"

using namespace stabrk;

namespace {

/// Nonlinear, unsymmetric, and dependent on all that a cell offers.
template <int D, int S>
std::array<double, S> formula(const Cell<D, S>& cell) {
  std::array<double, S> rate{};
  for (int s = 0; s < S; ++s) {
    rate[s] = cell.laplacian(s) + 0.3 * cell.derivative(D - 1, s) - cell.u[s] * cell.u[S - 1 - s] +
              cell.t * cell.x[0] + 0.1 * cell.x[D - 1] + 1e-6 * static_cast<double>(cell.index);
  }
  return rate;
}

double neighbour(const Grid& grid, const ConstView& y, double t, Index cell, int axis, bool upper,
                 int species, Point x) {
  Index stride = 1;
  for (int a = 0; a < axis; ++a) stride *= grid.axes[a].points;
  const Axis& along = grid.axes[axis];
  const Index outwards = upper ? 1 : -1;
  const auto value = [&](Index by) {
    return y[grid.index(cell + by * outwards * stride, species)];
  };
  if (cell / stride % along.points != (upper ? along.points - 1 : 0)) return value(1);
  const Boundary& boundary = (upper ? along.upper : along.lower)[species];
  const auto given = [&](double offset) {
    x[axis] += offset * outwards * along.spacing;
    return boundary.value(t, x);
  };
  using enum Boundary::Kind;
  if (boundary.kind == periodic) return value(1 - along.points);
  if (boundary.kind == dirichlet) return given(1);
  if (boundary.kind == neumann) return value(-1) + 2 * along.spacing * given(0);
  if (boundary.kind == dirichlet_face) return 2 * given(0.5) - value(0);
  return value(0) + along.spacing * given(0.5);
}

template <int D, int S>
RightHandSide plain_loop(const Grid& grid) {
  return [grid](double t, const ConstView& y, View dydt) {
    for (Index c = 0; c < grid.cells(); ++c) {
      Cell<D, S> cell{.t = t, .index = c};
      Point x{};
      for (Index a = 0, rest = c; a < D; rest /= grid.axes[a++].points) {
        x[a] = cell.x[a] = grid.axes[a].coordinate(rest % grid.axes[a].points);
        cell.inverse_spacing[a] = 1 / grid.axes[a].spacing;
      }
      for (int s = 0; s < S; ++s) {
        cell.u[s] = y[grid.index(c, s)];
        for (int a = 0; a < D; ++a) {
          cell.lower[a][s] = neighbour(grid, y, t, c, a, false, s, x);
          cell.upper[a][s] = neighbour(grid, y, t, c, a, true, s, x);
        }
      }
      for (int s = 0; s < S; ++s) dydt[grid.index(c, s)] = formula(cell)[s];
    }
  };
}

Axis random_axis(std::mt19937& random, Index points, int species, bool periodic) {
  Axis axis{
      .points = points, .first = 1e-3 * (random() % 100), .spacing = 1 + 0.1 * (random() % 5)};
  for (Side* side : {&axis.lower, &axis.upper}) {
    std::vector<Boundary> boundaries(species);
    for (Boundary& boundary : boundaries) {
      if (periodic) continue;
      boundary.kind = static_cast<Boundary::Kind>(1 + random() % 4);
      boundary.value = 0.5;
      if (random() % 2 == 0) {
        boundary.value = [](double t, const Point& x) {
          return std::sin(t + x[0] + 2 * x[1] - x[2]);
        };
      }
    }
    *side = boundaries;
  }
  return axis;
}

/// The sweeps sum the norm piece by piece; the plain path sums it in a pass of its own.
void compare_error_norms(const System& system, const Vector& y0) {
  const auto first_error = [&](int threads, bool fused) {
    double error = 0;
    Options options{
        .rtol = 1e-3, .atol = 1e-3, .first_step = 0.1, .threads = threads, .fused = fused};
    options.observer = [&](const StepReport& step) {
      error = step.error;
      return Action::stop;
    };
    (void)solve(Rkc2{.stages = 40}, system, y0, {0, 1}, options);
    return error;
  };
  const double fused = first_error(1, true);
  BOOST_TEST(fused > 0);
  BOOST_TEST(std::abs(fused / first_error(1, false) - 1) < 1e-6);
  BOOST_TEST(first_error(2, true) == fused);
  BOOST_TEST(first_error(3, true) == fused);
}

template <int D, int S, Layout Order>
void compare_with_plain_loop(const std::array<Index, D>& points, int trials) {
  std::mt19937 random(points[0]);
  for (int trial = 0; trial < trials; ++trial) {
    BOOST_TEST_INFO_SCOPE(D << " dimensions, width " << points[0] << ", trial " << trial);
    std::array<Axis, D> axes;
    for (int a = 0; a < D; ++a) axes[a] = random_axis(random, points[a], S, (trial + a) % 2 == 0);
    const System system =
        stencil_system<D, S, Order>(axes, [](const Cell<D, S>& cell) { return formula(cell); });
    const Vector y0 = system.grid->sample(
        [](const Point& x, int s) { return 1 + std::sin(x[0] + s) * std::cos(x[1] + x[2]) / 2; });

    for (const Method& method : std::vector<Method>{Rock4{.stages = 21}, Rkc2{.stages = 6}}) {
      const auto run = [&](const System& on, int threads, bool fused) {
        const Options options{.fixed_step = 1e-3, .threads = threads, .fused = fused};
        return solve(method, on, y0, {0.5, 0.501}, options).y;
      };
      const Vector expected = run({.f = plain_loop<D, S>(*system.grid)}, 1, false);
      const Vector fused = run(system, 1, true);
      const double allowed = 1e-9 * (expected - y0).template lpNorm<Eigen::Infinity>();
      BOOST_TEST((fused - expected).lpNorm<Eigen::Infinity>() < allowed);
      BOOST_TEST((run(system, 2, false) - expected).template lpNorm<Eigen::Infinity>() < allowed);
      BOOST_TEST((run({.f = system.f}, 1, true) - expected).template lpNorm<Eigen::Infinity>() <
                 allowed);
      BOOST_TEST((run(system, 2, true) == fused));
      BOOST_TEST((run(system, 3, true) == fused));
    }
    compare_error_norms(system, y0);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(one_dimension) {
  for (const Index n : {2, 7, 15, 16, 17, 43})
    compare_with_plain_loop<1, 2, Layout::by_cell>({n}, 6);
  compare_with_plain_loop<1, 2, Layout::by_cell>({50'001}, 2);
}

BOOST_AUTO_TEST_CASE(two_dimensions) {
  compare_with_plain_loop<2, 2, Layout::by_species>({5, 2}, 8);
  compare_with_plain_loop<2, 2, Layout::by_species>({37, 171}, 4);
  compare_with_plain_loop<2, 2, Layout::by_species>({256, 259}, 2);
  compare_with_plain_loop<2, 2, Layout::by_cell>({45, 300}, 2);
}

BOOST_AUTO_TEST_CASE(three_dimensions) {
  compare_with_plain_loop<3, 1, Layout::by_species>({19, 3, 4}, 8);
  compare_with_plain_loop<3, 1, Layout::by_species>({33, 31, 101}, 2);
}

BOOST_AUTO_TEST_CASE(the_vectorised_exponential_is_accurate) {
  for (int i = -7000; i <= 7000; ++i) {
    const double x = i * 0.1003;
    BOOST_TEST_REQUIRE(std::abs(stabrk::exp(x) / std::exp(x) - 1) < 4.5e-16);
  }
  for (const double x : {-708., 709.}) {
    BOOST_TEST(std::abs(stabrk::exp(x) / std::exp(x) - 1) < 4.5e-16);
  }
  for (const double x : {709.001, 1e4, 1e300, HUGE_VAL}) {
    BOOST_TEST(stabrk::exp(-x) == 0);
    BOOST_TEST(stabrk::exp(x) == HUGE_VAL);
  }
  BOOST_TEST(stabrk::exp(-708.001) == 0);
  BOOST_TEST(stabrk::exp(0) == 1);
  BOOST_TEST(std::isnan(stabrk::exp(NAN)));
  BOOST_TEST(std::isnan(stabrk::exp(-NAN)));
}
