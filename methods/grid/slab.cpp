#include "methods/grid/slab.hpp"

#include <algorithm>
#include <cmath>

#include "methods/core/vector_ops.hpp"

namespace stabrk {
namespace {

using detail::Update;

Rows shifted(const Rows& rows, Index by) {
  return {rows.data + by * rows.row, rows.species, rows.row};
}

bool is_at(const std::optional<Rows>& rows, const Rows& place) {
  return rows && rows->data == place.data && rows->species == place.species;
}

/// `locate` gives a vector's values at the patch's first cell.
template <class Locate>
void set_formula(Patch& patch, const GridStage& stage, const Locate& locate) {
  patch.t = stage.t;
  patch.slope = stage.slope;
  patch.own = stage.own;
  const auto set = [&](int k, double weight, double* values) {
    patch.weights[k] = weight;
    patch.terms[k] = values;
  };
  const Term* const terms = stage.all_terms.data();
  if (stage.count == 0) {
    patch.update = stage.own == 0 && stage.slope == 1 ? Update::none : Update::own;
  } else if (stage.count == 1 && std::abs(stage.own + terms[0].weight - 1) < 1e-15) {
    patch.update = Update::blend;
    set(0, terms[0].weight, locate(terms[0].data));
  } else {
    patch.update = Update::general;
    for (std::size_t k = 0; k < Patch::max_terms; ++k) {
      k < stage.count ? set(k, terms[k].weight, locate(terms[k].data))
                      : set(k, 0, patch.centre.data);
    }
  }
}

}  // namespace

Slab::Slab(const detail::Stencil& stencil, const Geometry& geometry, Planes planes, Index depth)
    : stencil_(stencil),
      geometry_(geometry),
      planes_(planes),
      size_(geometry.values_in(planes.count())),
      depth_(depth) {
  const Axis& last = geometry.grid.axes.back();
  halo_below_ = depth > 0 && (planes.begin > 0 || last.is_periodic());
  halo_above_ = depth > 0 && (planes.end < last.points || last.is_periodic());
  const Index halo_values = geometry.values_in(depth);
  for (std::size_t i = 0; depth > 0 && i < 2 * Batch::max_vectors; ++i) {
    halos_.push_back(memory_.allocate(halo_values));
  }
  for (std::size_t i = 0; depth > 0 && i < 4; ++i) {
    outboxes_[i / 2][i % 2] = Parcel(memory_, Batch::max_vectors * halo_values);
  }
  const Index rows = std::array<Index, 3>{
      1, planes.count(), geometry.plane_cells / geometry.width}[geometry.dimensions - 1];
  ghosts_.reserve(2 * geometry.grid.axes.size());
  for (int axis = 0; axis < geometry.dimensions; ++axis) {
    for (const bool upper : {false, true}) {
      ghosts_.emplace_back(geometry, axis, upper, axis == 1 ? 1 : rows);
    }
  }
  set_place(line_, planes.begin);
  line_.centre = geometry.plane_of(nullptr, planes.count(), 0);
}

Rows Slab::halo(std::size_t number, bool upper, Index planes) const {
  return geometry_.plane_of(halos_[2 * number + (upper ? 1 : 0)].data(), depth_,
                            upper ? 0 : depth_ - planes);
}

void Slab::post(const Batch& batch, std::int64_t turn) const {
  for (const bool upper : {false, true}) {
    if (!has_halo(upper)) continue;
    double* parcel = outbox(turn, upper).values();
    for (const auto [vector, planes] : batch.halos()) {
      if (planes == 0) continue;
      geometry_.copy(geometry_.held_plane(vector, upper ? planes_.end - planes : planes_.begin),
                     geometry_.plane_of(parcel, planes, 0), planes);
      parcel += geometry_.values_in(planes);
    }
    outbox(turn, upper).send(turn);
  }
  for (const bool upper : {false, true}) {
    if (has_halo(upper))
      outbox(turn + 1, upper).prefetch<Access::write>(geometry_.values_in(batch.halo_planes));
  }
}

void Slab::receive(const Batch& batch, bool upper, double* parcel) const {
  for (std::size_t number = 0; number < batch.count; ++number) {
    const Index planes = batch.all_halos[number].planes;
    if (planes == 0) continue;
    geometry_.copy(geometry_.plane_of(parcel, planes, 0), halo(number, upper, planes), planes);
    parcel += geometry_.values_in(planes);
  }
}

Rows Slab::locate_in_halo(double* vector, Index plane) const {
  if (plane < planes_.begin) return halo(batch_->number_of(vector), false, planes_.begin - plane);
  Rows rows = halo(batch_->number_of(vector), true, depth_);
  rows.data += (plane - planes_.end) * geometry_.plane_values;
  return rows;
}

inline Rows Slab::locate(double* vector, Index plane) const {
  const bool own = plane >= planes_.begin && plane < planes_.end;
  return own ? geometry_.held_plane(vector, plane) : locate_in_halo(vector, plane);
}

/// Empty where the grid ends, and ghost values take over.
inline std::optional<Rows> Slab::neighbour(double* vector, Index plane) const {
  if ((plane < planes_.begin && !halo_below_) || (plane >= planes_.end && !halo_above_)) return {};
  return locate(vector, plane);
}

/// The range is in one piece of memory: the slab itself, or a halo.
inline void Slab::run(const GridStage& stage, Planes range) {
  if (range.count() <= 0) return;
  stage.source != nullptr ? evaluate_planes(stage, range) : combine_planes(stage, range);
}

/// On a line a stage is over in a hundred cycles or two, so little of its patch is written anew.
void Slab::run(const GridStage& stage) {
  if (stage.source == nullptr) return combine(stage.target, stage.terms(), 0, size_);
  if (geometry_.dimensions > 1) return evaluate_planes(stage, planes_);
  line_.centre.data = stage.source;
  line_.target = stage.target;
  set_formula(line_, stage, [](double* vector) { return vector; });
  line_.lower[0] = ghosts_[0].beyond(line_);
  line_.upper[0] = ghosts_[1].beyond(line_);
  stencil_.apply(line_);
}

void Slab::run_core(const Batch& batch, Index stride, Tally& tally) {
  const auto stages = std::ssize(batch.stages);
  for (Index front = planes_.begin; front < planes_.end + stages; front += stride) {
    Planes reached;
    for (Index lag = 0; lag < stages; ++lag) {
      reached = {planes_.begin + (halo_below_ ? lag + 1 : 0),
                 std::min(front - lag + stride, planes_.end - (halo_above_ ? lag + 1 : 0))};
      run(batch.stages[lag], {std::max(front - lag, reached.begin), reached.end});
    }
    if (stride < planes_.count() && reached.count() > 0) tally.extend(reached);
  }
}

void Slab::run_rims(const Batch& batch) {
  batch_ = &batch;
  const auto [begin, end] = planes_;
  for (Index lag = 0; halo_below_ && lag < std::ssize(batch.stages); ++lag) {
    run(batch.stages[lag], {begin - batch.overlaps[lag], begin});
    run(batch.stages[lag], {begin, begin + lag + 1});
  }
  for (Index lag = 0; halo_above_ && lag < std::ssize(batch.stages); ++lag) {
    run(batch.stages[lag], {end - lag - 1, end});
    run(batch.stages[lag], {end, end + batch.overlaps[lag]});
  }
}

void Slab::combine_planes(const GridStage& stage, Planes range) const {
  const Rows target = locate(stage.target, range.begin);
  auto terms = stage.all_terms;
  for (std::size_t k = 0; k < stage.count; ++k)
    terms[k].data = locate(terms[k].data, range.begin).data;
  for (int part = 0; part < geometry_.parts; ++part) {
    const Index begin = part * target.species;
    combine(target.data, {terms.data(), stage.count}, begin,
            begin + range.count() * geometry_.plane_values);
  }
}

inline void Slab::set_place(Patch& patch, Index plane) const {
  const int last = geometry_.dimensions - 1;
  const Index points = geometry_.grid.axes[last].points;
  const Index wrapped = plane < 0 ? plane + points : plane >= points ? plane - points : plane;
  patch.width = geometry_.width;
  patch.rows = 1;
  patch.first_cell = wrapped * geometry_.plane_cells;
  for (int axis = 0; axis < 3; ++axis) patch.x[axis] = geometry_.coordinates[axis].data();
  patch.x[last] += wrapped;
  patch.inverse_spacing = geometry_.inverse_spacing;
}

inline void Slab::start_patch(Patch& patch, const GridStage& stage, Index plane) const {
  set_place(patch, plane);
  patch.centre = locate(stage.source, plane);
  patch.target = locate(stage.target, plane).data;
  set_formula(patch, stage, [&](double* vector) { return locate(vector, plane).data; });
}

void Slab::evaluate_planes(const GridStage& stage, Planes range) {
  Patch patch;
  if (geometry_.dimensions == 3) {
    for (Index plane = range.begin; plane < range.end; ++plane) {
      start_patch(patch, stage, plane);
      patch.rows = geometry_.plane_cells / geometry_.width;
      const auto below = neighbour(stage.source, plane - 1);
      const auto above = neighbour(stage.source, plane + 1);
      patch.lower[2] = below ? *below : ghosts_[4].beyond(patch);
      patch.upper[2] = above ? *above : ghosts_[5].beyond(patch);
      evaluate_rows(patch, patch.rows, {}, {});
    }
    return;
  }
  start_patch(patch, stage, range.begin);
  const auto below = neighbour(stage.source, range.begin - 1);
  const auto above = neighbour(stage.source, range.end);
  if (geometry_.dimensions == 2) return evaluate_rows(patch, range.count(), below, above);
  patch.width = range.count();
  patch.lower[0] = below ? *below : ghosts_[0].beyond(patch);
  patch.upper[0] = above ? *above : ghosts_[1].beyond(patch);
  stencil_.apply(patch);
}

/// The first and the last row are patches of their own if their neighbours lie elsewhere.
void Slab::evaluate_rows(Patch& patch, Index count, const std::optional<Rows>& below,
                         const std::optional<Rows>& above) {
  const auto apply = [&](Index rows, bool first, bool last) {
    patch.rows = rows;
    patch.lower[0] = ghosts_[0].beyond(patch);
    patch.upper[0] = ghosts_[1].beyond(patch);
    patch.lower[1] = !first ? shifted(patch.centre, -1) : below ? *below : ghosts_[2].beyond(patch);
    patch.upper[1] = !last ? shifted(patch.centre, 1) : above ? *above : ghosts_[3].beyond(patch);
    stencil_.apply(patch);

    const auto move_on = [rows](Rows& moved) { moved = shifted(moved, rows); };
    move_on(patch.centre);
    patch.target += rows * patch.centre.row;
    for (int k = 0; k < terms_in(patch.update); ++k) patch.terms[k] += rows * patch.centre.row;
    if (geometry_.dimensions == 3) {
      move_on(patch.lower[2]);
      move_on(patch.upper[2]);
    }
    patch.x[1] += rows;
    patch.first_cell += rows * patch.width;
  };
  if (count == 1) return apply(1, true, true);
  const Index head = is_at(below, shifted(patch.centre, -1)) ? 0 : 1;
  const Index tail = is_at(above, shifted(patch.centre, count)) ? 0 : 1;
  if (head > 0) apply(1, true, false);
  if (count > head + tail) apply(count - head - tail, false, false);
  if (tail > 0) apply(1, false, true);
}

}  // namespace stabrk
