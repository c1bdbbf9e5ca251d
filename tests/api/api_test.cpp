#include <gtest/gtest.h>
#include <bassir/bassir.hpp>

#include <cmath>
#include <numeric>
#include <thread>
#include <utility>

#include "temporary_folder.hpp"

namespace bassir {
namespace {

Simulation paper(std::uint64_t replicas) {
  return {.rates = {0.01, 0.1, 0.1}, .times = {10, 40, 80}, .replicas = replicas};
}

TEST(Api, SimulatesTheOneSidedRingAsItsExactCurve) {
  Simulation simulation = paper(500);
  simulation.heterogeneity.eta = 0.5;
  const Statistics result = simulate(Network::ring_one_sided(5000), simulation);
  const auto exact = [&] {
    return exact_curve(Limit::one_sided, simulation.rates, simulation.times,
                       simulation.heterogeneity);
  };
  const ExactCurve right = exact();
  for (std::size_t n = 0; n < simulation.times.size(); ++n) {  // 9 comparisons
    EXPECT_NEAR(result.f_mean[n], right.f[n], 4 * result.f_sem[n]);
    EXPECT_NEAR(result.I_mean[n], right.I[n], 4 * result.I_sem[n]);
    EXPECT_NEAR(result.R_mean[n], right.R[n], 4 * result.R_sem[n]);
  }
  simulation.rates.q *= 1.05;
  EXPECT_GT(exact().f[1] - result.f_mean[1], 4 * result.f_sem[1]);
}

TEST(Api, TakesACampaignAndASpell) {
  const Simulation simulation = paper(500);
  const Network ring = Network::ring_one_sided(5000);
  const Campaign campaign = {{{0, 5}, {10, 1}}, {{30, 2}}};
  const Statistics result = simulate(ring, simulation, {}, {campaign});
  const ExactCurve exact =
      exact_curve(Limit::one_sided, simulation.rates, simulation.times, {}, {}, campaign);
  const auto datasets = simulate_datasets(ring, simulation, {}, {campaign, {SpellLaw::fixed}});
  EXPECT_NEAR(result.f_mean[1], exact.f[1], 4 * result.f_sem[1]);
  EXPECT_NEAR(std::get<std::vector<double>>(datasets.at("f_lower"))[1], exact.f[1], 1e-8);
  EXPECT_GT(std::get<std::vector<double>>(datasets.at("f_mean"))[1], exact.f[1] + 0.01);
  for (const Scenario& bad :
       {Scenario{{{{-1, 2}}}}, Scenario{{{{1, NAN}}}}, Scenario{{{{1, 1e-15}}}},
        Scenario{{}, {SpellLaw::gamma}}, Scenario{{}, {SpellLaw::fixed, 2}}})
    EXPECT_THROW(simulate(ring, simulation, {}, bad), InputError);
}

TEST(Api, GivesTheSameBitsOnAnyThreadsAndEachNetworkItsOwn) {
  std::vector<double> earlier;
  for (const Network& network :
       {Network::ring(100), Network::lattice(101, 2), Network::lattice(100, 2, false),
        Network::complete(100), Network::small_world(100), Network::scale_free(100, 2),
        Network::erdos_renyi(100, 4), Network::random_regular(100, 4), Network::comb(100),
        Network::star(100), Network::spider(101), Network::watts_strogatz(100),
        Network::power_law(100, 2.5), Network::random_geometric(100, 5)}) {
    EXPECT_EQ(network.size(), 100);
    Simulation simulation = paper(50);
    simulation.threads = 1;
    const Statistics alone = simulate(network, simulation);
    simulation.threads = 5;
    EXPECT_EQ(simulate(network, simulation).f_sem, alone.f_sem);
    EXPECT_NE(std::exchange(earlier, alone.f_mean), alone.f_mean);
  }
}

TEST(Api, GivesAllThatAResultFileReportsByName) {
  using Curve = std::vector<double>;
  const Simulation simulation = paper(200);
  const auto datasets = simulate_datasets(Network::lattice(900, 2), simulation);
  const Statistics statistics = simulate(Network::lattice(900, 2), simulation);
  EXPECT_EQ(std::get<Curve>(datasets.at("I_sem")), statistics.I_sem);
  EXPECT_EQ(std::get<double>(datasets.at("t_half")), statistics.t_half);
  EXPECT_EQ(std::get<std::int64_t>(datasets.at("replicas")), 200);
  EXPECT_EQ(std::get<std::string>(datasets.at("verdict_lower")), "holds");
  EXPECT_NEAR(std::get<Curve>(datasets.at("f_upper"))[1],
              exact_curve(Limit::nonspatial, simulation.rates, simulation.times).f[1], 1e-8);
}

TEST(Api, StratifiesOnRequest) {
  const Statistics plain = simulate(Network::ring(1000), paper(1024));
  const Statistics stratified = simulate(Network::ring(1000), paper(1024), {Sampling::stratified});
  EXPECT_EQ(stratified.degrees_of_freedom, 31);
  EXPECT_LT(stratified.f_sem[0], plain.f_sem[0]);
}

TEST(Api, StopsOnRequest) {
  std::atomic<bool> stop = false;
  EXPECT_EQ(simulate(Network::ring(100), paper(50), {.stop = &stop}).f_mean,
            simulate(Network::ring(100), paper(50)).f_mean);
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    stop = true;
  });
  EXPECT_THROW(simulate(Network::ring(100'000), paper(4'000'000'000), {.stop = &stop}), Stopped);
}

TEST(Api, RefusesWhatDoesNotFitInMemory) {
  // Slurm's limit can be set from within, and touches no sanitizer.
  setenv("SLURM_MEM_PER_NODE", "2000", 1);
  EXPECT_NO_THROW(simulate(Network::ring(100), paper(1)));
  EXPECT_THROW(simulate(Network::ring(200'000'000), paper(1)), InputError);
  unsetenv("SLURM_MEM_PER_NODE");
}

TEST(Api, LinksAndAFileOfThemAreOneNetwork) {
  const TemporaryFolder folder;
  const auto file =
      folder.write("links.csv", "source,target,weight\n2,0,3\n0,1,0.5\n1,2,1\n0,2,2\n");
  const Network loaded = Network::load(file, {.directed = true, .weighted = true});
  EXPECT_NE(loaded.notes().at(0).find("3 nodes"), std::string::npos);
  const Network made = Network::from_links(3, {{0, 1, 0.5}, {0, 2, 2}, {1, 2}, {2, 0, 3}}, true);
  EXPECT_EQ(simulate(loaded, paper(100)).f_mean, simulate(made, paper(100)).f_mean);
}

TEST(Api, TakesTheAnswersToQuestionsAboutAFile) {
  const TemporaryFolder folder;
  const auto file = folder.write("pairs.csv", "i,j,x\n1,2,1\n1,3,0\n2,3,1\n");
  EXPECT_THROW(Network::load(file), InputError);
  const Network loaded = Network::load(file, {}, {{"tie", "x"}, {"format", "edge-list"}});
  EXPECT_NE(loaded.notes().at(0).find("3 nodes, 2 edges"), std::string::npos);
  EXPECT_THROW(Network::load(file, {}, {{"tie", "x"}, {"tye", "x"}}), InputError);
  EXPECT_THROW(Network::load(file, {}, {{"tie", "x"}, {"header", "perhaps"}}), InputError);
}

TEST(Api, RefusesWhatItCannotTake) {
  EXPECT_THROW(Network::ring(1), InputError);
  EXPECT_THROW(Network::small_world(100, NAN), InputError);
  EXPECT_THROW(Network::from_links(2, {{0, 2}}, false), InputError);
  EXPECT_THROW(Network::from_links(2, {{0, 1}, {1, 0}}, false), InputError);
  EXPECT_THROW(Network::from_links(2, {{0, 1, -1}}, false), InputError);
  EXPECT_THROW(Network::load("no such file"), InputError);
  const Network ring = Network::ring(10);
  EXPECT_THROW(simulate(ring, paper(0)), InputError);
  EXPECT_THROW(simulate(ring, {.rates = {-1}, .times = {1}, .replicas = 1}), InputError);
  EXPECT_THROW(simulate(ring, {.times = {2, 1}, .replicas = 1}), InputError);
  EXPECT_THROW(simulate(ring, {.heterogeneity = {1.5}, .times = {1}, .replicas = 1}), InputError);
  EXPECT_THROW(exact_curve(Limit::two_sided, {0.01, 0.1, 0.1, 0.1}, {1}), InputError);
}

TEST(Api, TakesATinyRateOfAnExactCurveAsZero) {
  EXPECT_EQ(exact_curve(Limit::nonspatial, {0.1, 1e-16, 5e-324}, {1}, {}, {.initial = 1e-30}).f,
            exact_curve(Limit::nonspatial, {0.1, 0, 0}, {1}).f);
  EXPECT_THROW(exact_curve(Limit::nonspatial, {0.1, -1e-16}, {1}), InputError);
}

TEST(Api, TakesSegmentsAndGivesCausesSizesAndSales) {
  const Population two = {{{"eager", 0.25, 8, 0}, {"rest", {}, 0, 0}}};
  const Simulation simulation = {.rates = {0.01, 0.1}, .times = {0, 10}, .replicas = 1000};
  const Scenario scenario = {.population = two, .causes = true, .size_times = {10}};
  const auto found = simulate_datasets(Network::ring(40), simulation, {}, scenario);
  const auto values = [&](const char* name) {
    return std::get<std::vector<double>>(found.at(name));
  };
  EXPECT_EQ(values("segments/nodes"), (std::vector{10.0, 30.0}));
  EXPECT_NEAR(values("segments/f_mean").at(1), -std::expm1(-0.8),
              4 * values("segments/f_sem").at(1));
  EXPECT_EQ(values("f_advertised_mean"), values("f_mean"));
  EXPECT_DOUBLE_EQ(values("sales_mean").at(1), values("f_mean").at(1) / 10);
  const std::vector<double> sizes = values("sizes/replicas");
  EXPECT_EQ(std::accumulate(sizes.begin(), sizes.begin() + 11, 0.0), 1000);
  EXPECT_NEAR(exact_curve(Limit::nonspatial, simulation.rates, {10}, {}, {}, {}, two).f[0],
              -std::expm1(-0.8) / 4, 1e-9);
  EXPECT_THROW(simulate(Network::ring(40), simulation, {}, scenario), InputError);
  EXPECT_THROW(simulate(Network::ring(40), simulation, {}, {.population = {{{"half", 0.5}}}}),
               InputError);
}

TEST(Api, FindsTheBestInitialAdopter) {
  const Network line = Network::from_links(3, {{2, 0}, {0, 1}}, true);
  const Simulation epidemic = {.rates = {0, 1, 0}, .times = {50}, .replicas = 16};
  const auto found = simulate_datasets(line, epidemic, {.initial = 1, .seeding = Seeding::best});
  EXPECT_EQ(std::get<std::vector<double>>(found.at("seeds/node")), std::vector{2.0});
  EXPECT_EQ(std::get<std::vector<double>>(found.at("f_mean")), std::vector{1.0});
  EXPECT_GT(std::get<double>(found.at("seeds/guarantee")), 0.9);
  EXPECT_THROW(simulate(line, epidemic, {.initial = 1}, {.deadline = 5}), InputError);
  EXPECT_THROW(simulate(line, epidemic, {.initial = 1, .seeding = Seeding::named}), InputError);
}

TEST(Api, TakesInitialAdoptersAndGivesSingleNodes) {
  const Network line = Network::from_links(3, {{0, 1, 2}, {1, 2, 2}}, true);
  const Simulation epidemic = {.rates = {0, 1, 1}, .times = {100}, .replicas = 20'000};
  const SimulationOptions options = {.influence = Influence::count, .node_times = {0, 100}};
  const auto found = simulate_datasets(line.with_initial({0}), epidemic, options);
  const auto& f = std::get<std::vector<double>>(found.at("nodes/f_mean"));
  const auto& sem = std::get<std::vector<double>>(found.at("nodes/f_sem"));
  const std::vector<double> exact = {1, 1, 0, 2.0 / 3, 0, 4.0 / 9};
  for (std::size_t i = 0; i < exact.size(); ++i) EXPECT_NEAR(f.at(i), exact[i], 4 * sem.at(i));
  EXPECT_EQ(std::get<std::vector<double>>(found.at("nodes/k")), (std::vector{0.0, 2.0, 2.0}));
  EXPECT_EQ(simulate(line, epidemic,
                     {.initial = 0.3, .seeding = Seeding::degree, .influence = Influence::count})
                .f_mean,
            std::get<std::vector<double>>(found.at("f_mean")));
  EXPECT_NEAR(exact_curve(Limit::one_sided, {0, 1}, {1}, {}, {.initial = 0.5}).S[0],
              std::exp(-0.5) / 2, 1e-9);

  EXPECT_THROW(simulate(line, epidemic, options), InputError);
  EXPECT_THROW(simulate_datasets(Network::scale_free(10), epidemic, options), InputError);
  EXPECT_THROW(simulate(line.with_initial({0}), epidemic, {.initial = 1}), InputError);
  EXPECT_THROW(line.with_initial({1, 1}), InputError);
  for (const double initial : {-1.0, 1.5, 4.0, 1e30, std::nan("")}) {
    EXPECT_THROW(simulate(line, epidemic, {.initial = initial}), InputError);
  }
}

}  // namespace
}  // namespace bassir
