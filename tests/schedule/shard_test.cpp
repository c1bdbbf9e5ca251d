#include "schedule/shard.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "base/error.hpp"
#include "schedule/interval_set.hpp"

namespace bassir {
namespace {

std::vector<Interval> runs_of(const std::vector<bool>& flags, bool value, std::uint64_t end) {
  std::vector<Interval> runs;
  for (std::uint64_t i = 0; i < end; ++i) {
    if (flags[i] != value) continue;
    if (runs.empty() || runs.back().end != i) runs.push_back({i, i});
    ++runs.back().end;
  }
  return runs;
}

TEST(IntervalSet, AgreesWithOneFlagPerNumber) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    IntervalSet set;
    std::vector<bool> flags(70);
    for (int step = 0; step < 20; ++step) {
      const std::uint64_t first = random() % 60, end = first + random() % 8;
      bool overlaps = false;
      for (std::uint64_t i = first; i < end; ++i) overlaps = overlaps || flags[i];
      ASSERT_EQ(set.overlaps({first, end}), overlaps);
      set.add({first, end});
      for (std::uint64_t i = first; i < end; ++i) flags[i] = true;
      ASSERT_EQ(set.intervals(), runs_of(flags, true, flags.size()));
      ASSERT_EQ(set.size(), std::count(flags.begin(), flags.end(), true));
      const std::uint64_t limit = random() % 70;
      ASSERT_EQ(set.gaps(limit), runs_of(flags, false, limit));
    }
  }
}

Cell ring(std::uint32_t M) {
  Cell cell;
  cell.network = "ring";
  cell.M = M;
  cell.rates = {0.01, 0.1, 0.1, 0};
  return cell;
}

TEST(OwnedBlocks, EveryReplicaHasExactlyOneOwner) {
  for (const std::uint32_t count : {1, 2, 3, 7, 40}) {
    for (const std::uint64_t replicas : {0, 1, 15, 16, 17, 112, 113, 500}) {
      std::vector<int> owners(replicas);
      for (std::uint32_t index = 0; index < count; ++index) {
        const OwnedBlocks owned = blocks_owned_by({index, count}, {}, ring(100), 0);
        for (std::uint64_t at = 0; at < owned.size(replicas); ++at)
          ++owners.at(owned.replica_at(at));
      }
      EXPECT_EQ(owners, std::vector<int>(replicas, 1)) << count << " shards";
    }
  }
}

TEST(OwnedBlocks, CellsOfOneBlockSpreadOverTheShards) {
  std::vector<int> cells(8);
  for (std::uint32_t M = 2; M < 802; ++M) {
    for (std::uint32_t index = 0; index < 8; ++index) {
      cells[index] += blocks_owned_by({index, 8}, {}, ring(M), 0).size(16) > 0 ? 1 : 0;
    }
  }
  for (const int count : cells) EXPECT_NEAR(count, 100, 40);
}

// Unfinished shards of format 1 rely on it. The value is from Python's zlib.crc32 of the key.
TEST(OwnedBlocks, TheHashOfACellNeverChanges) {
  EXPECT_EQ(blocks_owned_by({0, 1000}, {}, ring(100), 0).first_block, 1000 - 798);
}

TEST(OwnedBlocks, UnderPrecisionAShardOwnsWholeCells) {
  Settings settings;
  settings.precision = Precision{1e-3, 1000};
  EXPECT_EQ(blocks_owned_by({1, 3}, settings, ring(100), 4).size(100), 100);
  EXPECT_EQ(blocks_owned_by({1, 3}, settings, ring(100), 5).size(100), 0);
}

TEST(Shard, IsParsedStrictly) {
  EXPECT_EQ(parse_shard("010/12"), (Shard{10, 12}));
  for (const char* text : {"", "1", "2/2", "0/0", "-1/2", "1/2/3", "1.0/2", "/2", "0/1000001"}) {
    EXPECT_THROW(parse_shard(text), InputError) << text;
  }
}

}  // namespace
}  // namespace bassir
