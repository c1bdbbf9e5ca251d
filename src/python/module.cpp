// The module bassir._core. Its types are in bassir/_core.pyi.

#include <fmt/format.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cfenv>

#include "base/error.hpp"
#include "experiment/grid.hpp"
#include "findings/exact_curves.hpp"
#include "findings/releases.hpp"
#include "findings/result.hpp"
#include "netfile/names.hpp"
#include "python/call.hpp"
#include "python/exact_model.hpp"

namespace bassir {
namespace {

namespace py = pybind11;
using Numbers = MemoryStore::Numbers;

/// Another module of the process may have changed how tiny numbers round, and threads inherit that.
class DefaultArithmetic {
 public:
  DefaultArithmetic() {
    std::fegetenv(&before_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultArithmetic() { std::fesetenv(&before_); }

 private:
  std::fenv_t before_{};
};

using Work = py::call_guard<py::gil_scoped_release, DefaultArithmetic>;

py::list take_datasets(MemoryStore& store) {
  py::list datasets;
  for (auto& [variable, values] : store.datasets) {
    py::dict axes;
    for (const output::Dimension& axis : variable.axes) axes[py::str(axis.path)] = axis.size;
    datasets.append(py::make_tuple(variable.name, variable.long_name, axes,
                                   !variable.coordinates.empty(), std::move(values)));
  }
  store.datasets.clear();
  return datasets;
}

template <class T>
std::span<const T> values_of(const py::buffer& array) {
  const py::buffer_info buffer = array.request();
  return {static_cast<const T*>(buffer.ptr), buffer.size * buffer.itemsize / sizeof(T)};
}

std::shared_ptr<HeldGraph> hold(const Call& call, std::vector<std::string> labels,
                                const py::buffer& ends, std::vector<std::optional<double>> weights,
                                bool directed) {
  const std::span edges = values_of<Edge>(ends);
  const py::gil_scoped_release others_may_run;
  const DefaultArithmetic arithmetic;
  return call.hold({std::move(labels), {edges.begin(), edges.end()}, std::move(weights), directed});
}

using Column = std::pair<std::string, std::variant<double, std::vector<double>>>;

std::vector<Column> theory_columns(const TheoryOptions& options) {
  const auto [times, curves] = exact_curves(options);
  std::vector<Column> columns = {{"t", times}};
  for (const auto& [name, curve] : curves) {
    for (const auto& [symbol, values] : curve_fractions)
      columns.emplace_back(fmt::format("{}_{}", symbol, name), curve.*values);
    columns.emplace_back(fmt::format("t_half_{}", name), curve.t_half);
  }
  return columns;
}

using ByCell = std::variant<std::vector<double>, std::vector<std::string>>;

/// From a result's datasets by cell. They have no times, and no record without its definition.
std::vector<Cell> cells_of(const std::map<std::string, ByCell>& columns) {
  std::vector<Cell> cells(std::get<std::vector<double>>(columns.at("M")).size());
  for (const auto table : {parameters(), cell_details()}) {
    for (const Parameter& row : table) {
      const auto column = columns.find(std::string(row.name));
      if (column == columns.end()) continue;
      if (row.is_named()) {
        if (const auto definitions = columns.find(row.definition_name());
            definitions != columns.end())
          restore_named(row, std::get<1>(column->second), std::get<1>(definitions->second), cells);
        continue;
      }
      for (std::size_t i = 0; i < cells.size(); ++i)
        std::visit([&](const auto& values) { row.set(cells[i], values.at(i)); }, column->second);
    }
  }
  return cells;
}

/// By key of the grid, the positions of the cells in which its value makes no difference.
std::map<std::string_view, std::vector<std::size_t>> void_keys(
    const std::map<std::string, ByCell>& columns) {
  std::map<std::string_view, std::vector<std::size_t>> found;
  const std::vector<Cell> cells = cells_of(columns);
  for (const Parameter& row : parameters()) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!row.matters_to(cells[i])) found[row.name].push_back(i);
    }
  }
  return found;
}

/// `times` is a result's `t`, row after row.
std::string rounding_warning_of(const std::map<std::string, ByCell>& columns,
                                const py::buffer& times, const std::vector<double>& node_times,
                                int stream) {
  const auto& replicas = std::get<std::vector<double>>(columns.at("replicas"));
  const std::span all_times = values_of<double>(times);
  const std::size_t samples = all_times.size() / replicas.size();
  Result result;
  result.stream = stream;
  result.cells = cells_of(columns);
  for (std::size_t i = 0; i < replicas.size(); ++i) {
    const std::span own_times = all_times.subspan(i * samples, samples);
    result.cells[i].times.assign(own_times.begin(), own_times.end());
    result.cells[i].node_times = node_times;
    IntervalSet& done = result.progress.emplace_back().done;
    if (replicas[i] > 0) done.add({0, static_cast<std::uint64_t>(replicas[i])});
  }
  return rounding_warning(result);
}

/// The result of which a replica is wanted, as Python knows it.
struct Recorded {
  std::string experiment;
  std::uint64_t seed;
  int stream;
  std::map<std::string, std::string> checksums;  ///< by input file
  std::string path;                              ///< empty unless it was read from a file
  std::optional<std::string> inputs;
};

Replay replay_cell(Call& call, const Recorded& recorded,
                   const std::map<std::string, ByCell>& columns,
                   const std::vector<std::uint32_t>& best, std::uint32_t replica,
                   const HeldGraphs& graphs, const Tables& tables) {
  Settings settings;
  settings.seed = recorded.seed;
  settings.as_resolved = recorded.experiment;
  for (const auto& [path, checksum] : recorded.checksums)
    settings.inputs.push_back({path, checksum, ""});
  Cell cell = cells_of(columns).at(0);
  cell.best.numbers = best;
  return call.replay(settings, recorded.stream, cell, replica, graphs, tables,
                     inputs_for(recorded.path, recorded.inputs, "`inputs`"));
}

void define_replay(py::module_& core) {
  core.attr("cause_names") = cause_names;
  py::class_<Recorded>(core, "Recorded")
      .def(py::init<std::string, std::uint64_t, int, std::map<std::string, std::string>,
                    std::string, std::optional<std::string>>());
  py::class_<Replay>(core, "Replay")
      .def_readonly("t_adopted", &Replay::t_adopted)
      .def_readonly("t_recovered", &Replay::t_recovered)
      .def_readonly("source", &Replay::source)
      .def_property_readonly("cause",
                             [](const Replay& own) {
                               return py::bytes(reinterpret_cast<const char*>(own.cause.data()),
                                                own.cause.size());
                             })
      .def_property_readonly("labels", [](const Replay& own) { return own.nodes.labels; })
      .def_property_readonly("x", [](const Replay& own) { return own.nodes.x; })
      .def_property_readonly("y", [](const Replay& own) { return own.nodes.y; });
}

void define(py::module_& core) {
  py::register_local_exception<InputError>(core, "InputError", PyExc_ValueError);
  core.attr("__version__") = program_version();
  core.attr("top_keys") = top_keys();
  core.attr("grid_keys") = grid_keys();

  py::class_<Numbers>(core, "Numbers", py::buffer_protocol())
      .def_property_readonly(
          "dtype",
          [](const Numbers& own) { return fmt::format("{}{}", own.type.kind, own.type.bytes); })
      .def_buffer([](Numbers& own) {
        return py::buffer_info(reinterpret_cast<std::uint8_t*>(own.bytes.data()),
                               std::ssize(own.bytes));
      });
  py::class_<MemoryStore>(core, "Store")
      .def_readonly("attributes", &MemoryStore::attributes)
      .def("take_datasets", take_datasets);
  core.def("empty_result", empty_result, Work());

  py::class_<HeldGraph, std::shared_ptr<HeldGraph>>(core, "HeldGraph")
      .def_readonly("checksum", &HeldGraph::checksum)
      .def("text", [](const HeldGraph& own) { return py::bytes(as_pajek(own.arrays, nullptr)); });
  define_replay(core);
  py::class_<Call>(core, "Call")
      .def(py::init())
      .def_readonly("late_warnings", &Call::late_warnings)
      .def_readonly("partly_mirrored", &Call::partly_mirrored)
      .def("hold", hold)
      .def("read", &Call::read, Work())
      .def("prepare", &Call::prepare, Work())
      .def("run", &Call::run, Work())
      .def("replay", replay_cell, Work())
      .def("warnings", &Call::warnings)
      .def("sizes", &Call::sizes)
      .def("cells", [](const Call& call) { return call.experiment().ensembles.size(); })
      .def("label", [](const Call& call) { return call.experiment().ensembles.at(0).cell.label; })
      .def("replicas", [](const Call& call) { return call.experiment().settings.replicas; })
      .def("take_progress", &Call::take_progress)
      .def("stop", &Call::stop);

  py::class_<ExactModel>(core, "ExactModel")
      .def(py::init([](const std::string& name, const Call& call) {
        return ExactModel(name, call.experiment().ensembles.at(0).cell);
      }))
      .def("f", &ExactModel::f, Work());

  py::class_<TheoryOptions>(core, "TheoryOptions")
      .def(py::init<double, double, double, double, double, std::string, std::vector<std::string>,
                    std::string, std::string, std::optional<double>, std::int64_t,
                    std::vector<double>, std::string, std::string>());
  core.def("theory_columns", theory_columns, Work());
  core.def("void_keys", void_keys);
  core.def("rounding_warning", rounding_warning_of);

  py::class_<NamedColumns>(core, "NamedColumns")
      .def(py::init(&named_columns))
      .def_readonly("ends", &NamedColumns::ends)
      .def_readonly("weight", &NamedColumns::weight)
      .def_readonly("node", &NamedColumns::node);
  core.def("node_identity", node_identity);
}

}  // namespace
}  // namespace bassir

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): Python keeps its definition
PYBIND11_MODULE(_core, core) { bassir::define(core); }
