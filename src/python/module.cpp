// The module bassir._core. Its types are in bassir/_core.pyi.

#include <fmt/format.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cfenv>

#include "base/error.hpp"
#include "experiment/grid.hpp"
#include "findings/exact_curves.hpp"
#include "python/call.hpp"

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

void define(py::module_& core) {
  py::register_local_exception<InputError>(core, "InputError", PyExc_ValueError);
  core.attr("__version__") = program_version();
  core.attr("top_keys") = top_keys;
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
  py::class_<Call>(core, "Call")
      .def(py::init())
      .def("read", &Call::read, Work())
      .def("prepare", &Call::prepare, Work())
      .def("run", &Call::run, Work())
      .def("warnings", &Call::warnings)
      .def("take_progress", &Call::take_progress)
      .def("stop", &Call::stop);

  py::class_<TheoryOptions>(core, "TheoryOptions")
      .def(py::init<double, double, double, double, double, std::string, std::vector<std::string>,
                    std::string, std::string, std::optional<double>, std::int64_t,
                    std::vector<double>>());
  core.def("theory_columns", theory_columns, Work());
}

}  // namespace
}  // namespace bassir

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): Python keeps its definition
PYBIND11_MODULE(_core, core) { bassir::define(core); }
