#include "engine/segment_map.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/stop.hpp"
#include "network/placement.hpp"
#include "random/dispatch.hpp"
#include "random/variates.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/segment_map.cpp"
#include <hwy/foreach_target.h>

#include "random/philox-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

/// Each node takes one of the `places` that are left, all as likely. That gives every way of
/// filling the segments the same chance. `ends` has, as [segment][lane], where the places of each
/// end.
void take_places(const std::uint32_t* drawn, std::uint32_t nodes, std::uint32_t places,
                 std::span<std::int32_t> ends, std::uint8_t* out) {
  for (std::size_t i = 0; i < std::size_t{nodes} * block_size; i += vector_lanes) {
    const Ints place = hn::BitCast(
        as_ints, multiply_high(hn::Load(as_words, drawn + i), words(places - i / block_size)));
    Ints segment = ints(static_cast<std::int32_t>(ends.size() / block_size));
    for (std::size_t at = i % block_size; at < ends.size(); at += block_size) {
      const Ints end = hn::Load(as_ints, &ends[at]);
      const Ints less = hn::VecFromMask(as_ints, place < end);
      hn::Store(end + less, as_ints, &ends[at]);
      segment = segment + less;
    }
    hn::StoreU(hn::DemoteTo(as_bytes, segment), as_bytes, out + i);
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

std::uint64_t SegmentMap::bytes_for(const Cell& cell) {
  if (!cell.has_segments()) return 0;
  return cell.M * (block_size + (cell.has_random_segments() ? 0 : 1 + 4 * sizeof(std::uint32_t)));
}

const std::uint8_t* SegmentMap::of(const Ensemble& ensemble, std::uint64_t block,
                                   const Topology* topology) {
  const Cell& cell = ensemble.cell;
  if (!cell.has_segments()) return nullptr;
  const Placement placement = cell.population.content().placement;
  const bool is_redrawn = placement == Placement::random
                              ? cell.rates_redrawn
                              : placement == Placement::degree && cell.network_redrawn;
  const std::uint64_t drawn_block = is_redrawn ? block : 0;
  const auto wanted = std::tie(placement, cell.segment_nodes, cell.segment_table, drawn_block);
  if (made_for_ && *made_for_ == wanted) return segments_.data();

  made_for_.reset();
  segments_.resize(std::size_t{cell.M} * block_size + overrun);
  if (placement == Placement::random) {
    draw(ensemble, drawn_block);
  } else {
    const std::vector<std::uint8_t> by_node =
        topology != nullptr
            ? place_segments(ensemble, &topology->graph(), topology->numbers(), stop_)
            : place_segments(ensemble, nullptr, {}, stop_);
    each_index(cell.M, stop_, [&](std::size_t j) {
      std::fill_n(segments_.data() + j * block_size, block_size, by_node[j]);
    });
  }
  made_for_ = wanted;
  return segments_.data();
}

void SegmentMap::draw(const Ensemble& ensemble, std::uint64_t block) {
  const Cell& cell = ensemble.cell;
  const Stream stream = {.seed = ensemble.seed,
                         .purpose = Purpose::segments,
                         .replica = static_cast<std::uint32_t>(block * block_size),
                         .width = block_size,
                         .lanes_alike = !cell.rates_redrawn,
                         .stratified = cell.rates_redrawn && cell.sampling == Sampling::stratified};
  // The last segment ends where all places do.
  alignas(64) std::array<std::int32_t, max_segments * block_size> ends;
  const std::size_t but_last = cell.segment_nodes.size() - 1;
  for (std::size_t n = 0, end = 0; n < but_last; ++n)
    std::fill_n(&ends[n * block_size], block_size, end += cell.segment_nodes[n]);
  constexpr std::uint32_t at_once = 64;
  alignas(64) std::array<std::uint32_t, at_once * block_size + overrun> drawn;
  const Variates variates(set_);
  const auto take = BASSIR_KERNEL(set_, take_places);
  for (std::uint32_t first = 0; first < cell.M; first += at_once) {
    throw_if_stopped(stop_);
    const Items nodes = {first, std::min(at_once, cell.M - first)};
    variates.words(stream, nodes, drawn.data());
    take(drawn.data(), nodes.count, cell.M - first, std::span(ends).first(but_last * block_size),
         segments_.data() + std::size_t{first} * block_size);
  }
}

}  // namespace bassir
#endif
