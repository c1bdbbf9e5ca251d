#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <random>
#include <set>
#include <sstream>

#include "base/error.hpp"
#include "engine/simulator.hpp"
#include "results/read.hpp"
#include "results/replacement.hpp"
#include "results/writer.hpp"
#include "temporary_folder.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

Experiment small_experiment() {
  Experiment experiment;
  experiment.settings = {UINT64_MAX, 70, Precision{1e-3, 70}, "η: 1\n", "eta: 1\n", {}};
  experiment.settings.inputs = {{"a b.txt", "sha256:00", "3 nodes"}};
  for (const NetworkType type : {NetworkType::ring, NetworkType::scale_free, NetworkType::star}) {
    Ensemble ensemble;
    ensemble.network.type = type;
    ensemble.cell.keep = 20;
    ensemble.cell.label = "réseau";
    ensemble.cell.rates = {0.01, 0.1, 0.05, 0};
    ensemble.cell.heterogeneity = {0.5, Distribution::gamma, true, false, true};
    ensemble.cell.times = {0, 10, 30, 90};
    set_network(ensemble, 301, true);
    experiment.ensembles.push_back(ensemble);
  }
  return experiment;
}

/// A finished cell, one with gaps that lacks its first kept replicas, and one not begun.
Result half_done() {
  const Experiment experiment = small_experiment();
  Result result = new_result(experiment, {2, 5});
  Simulator simulator;
  const auto run = [&](std::size_t cell, Interval replicas) {
    simulator.run(experiment.ensembles[cell], replicas.first, replicas.end, result.tallies[cell]);
    result.progress[cell].done.add(replicas);
  };
  run(0, {0, 70});
  run(1, {16, 32});
  run(1, {48, 64});
  result.progress[0].finished = true;
  result.runs = {new_run_record("run"), new_run_record("merge")};
  result.runs[0].seconds = 1.5;
  return result;
}

bool same(const Result& a, const Result& b) {
  const auto same_bounds = [](const SharedBounds& x, const SharedBounds& y) {
    return x->f_lower == y->f_lower && x->f_upper == y->f_upper && x->f_external == y->f_external &&
           x->f_lower_matched == y->f_lower_matched && x->f_upper_matched == y->f_upper_matched &&
           x->t_half_one_sided == y->t_half_one_sided &&
           x->t_half_nonspatial == y->t_half_nonspatial;
  };
  return a.settings == b.settings && a.shard == b.shard && a.stream == b.stream &&
         a.runs == b.runs && a.cells == b.cells && a.tallies == b.tallies &&
         a.progress == b.progress &&
         std::equal(a.bounds.begin(), a.bounds.end(), b.bounds.begin(), b.bounds.end(),
                    same_bounds);
}

std::string bytes_of(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

class ResultFile : public testing::Test {
 protected:
  std::set<std::string> listing() const {
    std::set<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder)) names.insert(entry.path().filename());
    return names;
  }

  const TemporaryFolder scratch;
  const fs::path folder = scratch.path();
  const fs::path path = folder / "out.h5";
  Result result = half_done();
};

TEST_F(ResultFile, ReadsBackAllThatWasWritten) {
  ResultWriter(path).write(result);
  EXPECT_TRUE(same(read_result(path), result));
  EXPECT_EQ(read_progress(path).progress, result.progress);
  EXPECT_EQ(listing(), std::set<std::string>{"out.h5"});
}

TEST_F(ResultFile, ReadsBackAResultWithNothingDone) {
  result = new_result(small_experiment(), {});
  ResultWriter(path).write(result);
  EXPECT_TRUE(same(read_result(path), result));
}

TEST_F(ResultFile, KeepsSumsOfEveryWidth) {
  for (const int bits : {8, 16, 32, 53, 62}) {
    for (const int offset : {-2, -1, 0, 1}) {
      const std::uint64_t sum = (std::uint64_t{1} << bits) + offset;
      Tally& tally = result.tallies[0];
      std::vector<std::uint64_t> adopted(tally[curve_sums::adopted].size());
      std::vector<uint128> squares(tally[curve_sums::adopted_squares].size());
      adopted[adopted.size() - 3 - offset] = sum;
      squares[1] = uint128{sum} * sum;
      tally.at(curve_sums::adopted) = Sums(adopted);
      tally.at(curve_sums::adopted_squares) = Sums(squares);
      ResultWriter(path).write(result);
      ASSERT_TRUE(read_result(path).tallies == result.tallies) << sum;
    }
  }
}

TEST_F(ResultFile, KeepsCellsThatFillManySlabs) {
  Experiment experiment = small_experiment();
  experiment.ensembles.resize(40, experiment.ensembles[1]);
  for (std::size_t i = 0; i < 40; ++i) {
    Ensemble& ensemble = experiment.ensembles[i];
    ensemble.cell.keep = 0;
    ensemble.seed = i;
    ensemble.cell.heterogeneity = {};
    for (int t = 91; t < 400; ++t) ensemble.cell.times.push_back(t);
  }
  result = new_result(experiment, {});
  for (std::size_t i = 0; i < 40; ++i) {
    Simulator().run(experiment.ensembles[i], 0, 70, result.tallies[i]);
  }
  ResultWriter(path).write(result);
  EXPECT_TRUE(same(read_result(path), result));
  EXPECT_NEAR(static_cast<double>(expected_file_bytes(experiment)) / fs::file_size(path), 1, 0.1);
}

TEST_F(ResultFile, DamageIsRefusedOrHarmless) {
  ResultWriter(path).write(result);
  const std::string good = bytes_of(path);
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string bytes = good;
    const std::size_t first = random() % bytes.size();
    const std::size_t end = std::min(bytes.size(), first + (1U << random() % 13));
    for (std::size_t i = first; i < end; ++i) bytes[i] = static_cast<char>(trial % 2 * random());
    std::ofstream(path, std::ios::binary) << bytes;
    try {
      ASSERT_TRUE(same(read_result(path), result)) << "bytes " << first << " to " << end;
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 50);
}

TEST_F(ResultFile, AWriteThatFailsAnywhereLeavesTheLastGoodFile) {
  const ResultWriter writer(path);
  writer.write(result);
  const std::string good = bytes_of(path);
  const auto before = listing();
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  for (std::size_t step = 0; step <= 40; ++step) {
    const rlimit small{(good.size() - 1) * step / 40, usual.rlim_max};
    std::string message;
    setrlimit(RLIMIT_FSIZE, &small);
    try {
      writer.write(result);
    } catch (const std::runtime_error& error) {
      message = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &usual);
    ASSERT_EQ(message, "cannot write " + path.string() + ": File too large") << small.rlim_cur;
    ASSERT_TRUE(bytes_of(path) == good);
    ASSERT_EQ(listing(), before);
  }
  std::signal(SIGXFSZ, handler);
  result.runs.pop_back();
  writer.write(result);
  EXPECT_TRUE(same(read_result(path), result));
}

TEST_F(ResultFile, ASecondWriterIsRefusedUnderAnyName) {
  fs::create_symlink("out.h5", folder / "link.h5");
  {
    const ResultWriter first(path);
    EXPECT_THROW(ResultWriter{path}, InputError);
    EXPECT_THROW(ResultWriter{folder / "link.h5"}, InputError);
    EXPECT_NO_THROW(ResultWriter{folder / "other.h5"});
  }
  EXPECT_NO_THROW(ResultWriter{path});
}

TEST_F(ResultFile, AKilledWriterBlocksNobodyAndItsLitterGoes) {
  if (fork() == 0) {
    const ResultWriter writer(path);
    const Replacement half_written(path);
    raise(SIGKILL);
  }
  wait(nullptr);
  ASSERT_EQ(listing().size(), 2);
  std::ofstream(folder / ".out.h5.tmp-mine") << "not ours";
  ResultWriter(path).write(result);
  EXPECT_EQ(listing(), (std::set<std::string>{".out.h5.tmp-mine", "out.h5"}));
}

TEST_F(ResultFile, KeepsLinksAndPermissions) {
  fs::create_directory(folder / "scratch");
  fs::create_symlink("scratch/real.h5", path);
  ResultWriter(path).write(result);
  const fs::perms mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_write;
  fs::permissions(path, mode);
  ResultWriter(path).write(result);
  EXPECT_TRUE(fs::is_symlink(path));
  EXPECT_EQ(fs::status(folder / "scratch/real.h5").permissions(), mode);
}

TEST_F(ResultFile, RefusesTargetsThatAreNotFiles) {
  fs::create_symlink("loop.h5", folder / "loop.h5");
  ASSERT_EQ(mkfifo((folder / "pipe.h5").c_str(), 0600), 0);
  for (const char* name : {".", "loop.h5", "pipe.h5", "absent/out.h5"}) {
    EXPECT_THROW(ResultWriter{folder / name}, InputError) << name;
  }
  EXPECT_THROW(read_result(folder / "pipe.h5"), InputError);
  EXPECT_EQ(listing().size(), 2);
}

}  // namespace
}  // namespace bassir
