#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "model/parameters.hpp"
#include "report/differences.hpp"
#include "report/report.hpp"
#include "report/screen.hpp"
#include "report/violations.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t screen_columns = 100;
constexpr std::size_t screen_lines = 50;
constexpr std::size_t label_columns = 30, short_label_columns = 17;
constexpr std::size_t most_violations = 10;
constexpr std::size_t most_cells = 16;

/// The terminal's own colours, which suit its background.
enum class Ink : std::uint8_t { bold = 1, red = 31, green = 32, yellow = 33 };

std::size_t lines_of(std::string_view text) { return std::count(text.begin(), text.end(), '\n'); }

bool fits_width(std::string_view text) {
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    if (columns_of(text.substr(start, end - start)) > screen_columns) return false;
  }
  return true;
}

/// After an empty line, unless it is empty itself.
std::string paragraph(const std::string& text) {
  return text.empty() ? "" : '\n' + wrapped(text, screen_columns);
}

std::string brief_text(const Value& value, std::size_t columns = label_columns) {
  return shortened(text_of(value, 4), columns);
}

/// How much of a row to show, from the most to the least.
struct Detail {
  std::size_t parameters = SIZE_MAX;  ///< the first so many of those that vary
  bool is_full = true;                ///< with the figures that it can spare
  std::size_t label = label_columns;
};

/// So that a shell takes it for one word, and runs nothing in it.
std::string as_shell_word(const std::string& text) {
  const auto is_plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("_-+=.,/:@").find(c) != std::string_view::npos;
  };
  if (std::all_of(text.begin(), text.end(), is_plain)) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

class Brief {
 public:
  Brief(const Evidence& evidence, const Report& report, const Occasion& occasion)
      : evidence_(evidence),
        report_(report),
        occasion_(occasion),
        violations_(ranked_violations(report)) {
    for (const Parameter& parameter : parameters()) {
      std::set<Value> seen;
      std::vector<Value>& values = values_.emplace_back();
      for (const Cell& cell : evidence.cells) {
        if (seen.insert(parameter.of(cell)).second) values.push_back(parameter.of(cell));
      }
      if (!parameter.is_in_use(evidence.cells)) values.resize(1);
      if (!std::holds_alternative<std::string>(values[0])) std::sort(values.begin(), values.end());
    }
    for (std::size_t i = 0; i < evidence.cells.size(); ++i) {
      if (degrees_of_freedom(evidence.cells[i], evidence.tallies[i]) == 0) ++without_errors_;
    }
  }

  /// The tables of cells and of violations take the lines that the rest leaves.
  std::string text() const {
    std::string top = grid() + best_table();
    const std::string middle = counts();
    const std::string bottom = paragraph(outside()) + paragraph(exponents()) + answer() + next();
    constexpr std::size_t around_rows = 4;
    const std::size_t taken =
        lines_of(top + middle + bottom) + (violations_.empty() ? 0 : around_rows + 1);
    top += difference_table(screen_lines - std::min(taken + around_rows + 1, screen_lines));
    const std::size_t used = lines_of(top + middle + bottom);
    const std::size_t room = screen_lines - std::min(used + around_rows, screen_lines);
    const std::string ranked =
        violation_table(std::min({room, most_violations, violations_.size()}));
    const std::string cells = evidence_.cells.size() <= most_cells ? cell_table() : "";
    const bool shows_cells = used + lines_of(ranked + cells) <= screen_lines && fits_width(cells);
    return top + (shows_cells ? cells : "") + middle + ranked + bottom;
  }

 private:
  std::string painted(Ink ink, std::string_view text) const {
    if (!occasion_.colour) return std::string(text);
    return fmt::format("\033[{}m{}\033[0m", static_cast<int>(ink), text);
  }

  std::string painted(Verdict verdict, std::string_view text) const {
    if (verdict == Verdict::undecided) return std::string(text);
    return painted(verdict == Verdict::holds ? Ink::green : Ink::red, text);
  }

  /// What all cells share, and then a line for each parameter that varies.
  std::string grid() const {
    std::vector<std::string> shared;
    std::string varied;
    for (std::size_t n = 0; n < values_.size(); ++n) {
      const Parameter& parameter = parameters()[n];
      if (values_[n].size() > 1) {
        varied += values_line(parameter.name, values_[n]);
      } else if (parameter.is_in_use(evidence_.cells)) {
        shared.push_back(fmt::format("{} = {}", parameter.name, brief_text(values_[n][0])));
      }
    }
    const auto [fewest, most] = std::minmax_element(
        evidence_.tallies.begin(), evidence_.tallies.end(),
        [](const Tally& a, const Tally& b) { return a.replicas() < b.replicas(); });
    const std::string size = fmt::format(
        "{} of {}{}", counted(evidence_.cells.size(), "cell"),
        fewest->replicas() < most->replicas() ? fmt::format("{} to ", fewest->replicas()) : "",
        counted(most->replicas(), "replica"));
    return wrapped(fmt::format("{}{}{}", painted(Ink::bold, size), shared.empty() ? "" : ", with ",
                               fmt::join(shared, ", ")),
                   screen_columns) +
           varied;
  }

  static std::string values_line(std::string_view name, const std::vector<Value>& values) {
    std::string line = fmt::format("  {}:", name), fitting;
    for (std::size_t n = 0; n < values.size() && fits_width(line); ++n) {
      const std::string rest = fmt::format(" and {} more", values.size() - n);
      if (fits_width(line + rest)) fitting = line + rest;
      line += (n > 0 ? ", " : " ") + brief_text(values[n]);
    }
    if (fits_width(line)) return line + '\n';
    if (std::holds_alternative<std::string>(values[0])) return fitting + '\n';
    return fmt::format("  {}: {} values from {} to {}\n", name, values.size(),
                       brief_text(values.front()), brief_text(values.back()));
  }

  void start_row(TextTable& table, std::size_t cell, Detail detail) const {
    table.start_row();
    table.add("cell", std::to_string(cell));
    for (std::size_t n = 0; n < values_.size() && detail.parameters > 0; ++n) {
      if (values_[n].size() == 1) continue;
      const Parameter& parameter = parameters()[n];
      const bool goes_without_saying =
          parameter.as_reason && parameter.is_default(evidence_.cells[cell]);
      table.add(parameter.name, brief_text(parameter.of(evidence_.cells[cell]), detail.label),
                !goes_without_saying);
      --detail.parameters;
    }
  }

  bool conjecture_covers_any() const {
    return std::any_of(report_.cells.begin(), report_.cells.end(),
                       std::mem_fn(&CellVerdict::in_scope));
  }

  /// Empty unless the user named a baseline, or the conjecture has nothing to say.
  std::string difference_table(std::size_t room) const {
    if (!evidence_.cells[0].baseline && conjecture_covers_any()) return "";
    std::vector<Difference> found = differences_in(evidence_);
    const std::size_t rows = std::min({room, most_cells, found.size()});
    if (rows == 0) return "";
    std::stable_sort(found.begin(), found.end(), [](const Difference& a, const Difference& b) {
      return std::abs(a.largest.value) > std::abs(b.largest.value);
    });
    const auto laid_out = [&](Detail detail) {
      TextTable table;
      for (const Difference& one : std::span(found).first(rows)) {
        start_row(table, one.cell, detail);
        add_columns(table, one, detail.is_full);
      }
      return table.text("  ");
    };
    return fmt::format(
        "\n{} {}\n{}{}", painted(Ink::bold, "Differences from the baseline, largest first."),
        about_differences, fitted(laid_out),
        rows < found.size() ? fmt::format("  and {} more\n", found.size() - rows) : "");
  }

  std::string best_table() const {
    constexpr std::size_t most_rows = 4, node_columns = 60;
    TextTable table;
    std::size_t rows = 0;
    for (std::size_t i = 0; i < evidence_.cells.size(); ++i) {
      const Cell& cell = evidence_.cells[i];
      if (cell.best.empty() || ++rows > most_rows) continue;
      start_row(table, i, {.parameters = 0});
      table.add("by t", fmt::format("{:.4g}", cell.deadline));
      table.add("guarantee", guarantee_entry(cell.best));
      table.add("nodes", best_nodes_entry(cell.best, node_columns));
    }
    if (rows == 0) return "";
    return fmt::format("\n{} {}\n{}{}", painted(Ink::bold, "The best initial adopters."),
                       about_guarantees, table.text("  "),
                       rows > most_rows ? fmt::format("  and {} more; export --seeds lists all\n",
                                                      rows - most_rows)
                                        : "");
  }

  /// Where a table is too wide, what it can spare goes first, then the middles of labels, and then
  /// the last parameters.
  std::string fitted(const std::function<std::string(Detail)>& laid_out) const {
    std::string table = laid_out({});
    if (!fits_width(table)) table = laid_out({.is_full = false});
    for (std::size_t count = values_.size() + 1; !fits_width(table) && count-- > 0;)
      table = laid_out({count, false, short_label_columns});
    return table;
  }

  std::string cell_table() const {
    TextTable table;
    bool any_coarse = false;
    for (std::size_t i = 0; i < evidence_.cells.size(); ++i) {
      const Cell& cell = evidence_.cells[i];
      const HalfLife half_life = estimate_half_life(cell, evidence_.tallies[i]);
      any_coarse = any_coarse || is_coarse(half_life);
      start_row(table, i, {});
      table.add("t_half", half_life_entry(half_life));
      for (const auto& [name, bound] : tested_bounds(report_.cells[i])) {
        table.add(name, bound ? painted(bound->verdict, name_of(bound->verdict)) : "-",
                  bound != nullptr);
      }
    }
    return '\n' + table.text("  ") + (any_coarse ? fmt::format("  {}\n", advice_on_times) : "");
  }

  /// Null where the bound says nothing of the cell.
  static std::array<std::pair<std::string_view, const BoundVerdict*>, 3> tested_bounds(
      const CellVerdict& cell) {
    return {{{"conjectured lower", cell.in_scope() ? &cell.lower : nullptr},
             {"proven lower", cell.against_proven(Side::lower)},
             {"proven upper", cell.against_proven(Side::upper)}}};
  }

  std::string counts() const {
    TextTable table;
    for (std::size_t row = 0; row < tested_bounds(report_.cells[0]).size(); ++row) {
      std::map<Verdict, std::size_t> cells;
      std::size_t uncovered = 0;
      for (const CellVerdict& cell : report_.cells) {
        const BoundVerdict* bound = tested_bounds(cell)[row].second;
        ++(bound != nullptr ? cells[bound->verdict] : uncovered);
      }
      table.start_row();
      table.add("bound", std::string(tested_bounds(report_.cells[0])[row].first));
      for (const Verdict verdict : {Verdict::holds, Verdict::undecided, Verdict::violated}) {
        const std::string count = std::to_string(cells[verdict]);
        table.add(name_of(verdict), cells[verdict] > 0 ? painted(verdict, count) : count);
      }
      table.add("not covered", std::to_string(uncovered));
    }
    return '\n' + table.text("  ");
  }

  std::string violation_rows(std::size_t rows, Detail detail) const {
    TextTable table;
    for (const auto& [cell, side, margin, series] : std::span(violations_).first(rows)) {
      start_row(table, cell, detail);
      table.add("bound", std::string(name_of(side)), side == Side::upper);
      table.add("gap in f", painted(Ink::red, fmt::format("{:.3g}", -margin.distance)));
      table.add("interval", fmt::format("[{:.2g}, {:.2g}]", -margin.high, -margin.low),
                detail.is_full);
      table.add("at t", fmt::format("{:.4g}", margin.t));
      table.add("as M grows", series ? std::string(name_of(series->trend)) : "-",
                series != nullptr);
    }
    return table.text("  ");
  }

  std::string violation_table(std::size_t rows) const {
    if (rows == 0) return "";
    std::string table = fitted([&](Detail detail) { return violation_rows(rows, detail); });
    std::set<std::size_t> unlisted(report_.counterexamples.begin(), report_.counterexamples.end());
    for (std::size_t n = 0; n < rows; ++n) unlisted.erase(violations_[n].cell);
    if (!unlisted.empty()) {
      table +=
          fmt::format("  and {} more, with {}\n", unlisted.size(),
                      rows < violations_.size() ? "a smaller gap or a smaller M" : "a smaller M");
    }
    return fmt::format("\n{}\n{}",
                       painted(Ink::bold, "Violations of the conjecture, largest first"), table);
  }

  std::string outside() const {
    std::size_t beyond = 0;
    for (const CellVerdict& cell : report_.cells) {
      const bool is_beyond =
          cell.lower.verdict == Verdict::violated || cell.upper.verdict == Verdict::violated;
      if (!cell.in_scope() && is_beyond) ++beyond;
    }
    const std::string reasons = reasons_in_words(report_, &CellVerdict::out_of_scope);
    if (reasons.empty()) return "";
    return fmt::format("Not covered by the conjecture: {}.{}", reasons,
                       beyond == 0 ? ""
                                   : fmt::format(" Beyond its bounds, which refutes nothing: {}.",
                                                 counted(beyond, "cell")));
  }

  std::string exponents() const {
    std::vector<const EtaExponent*> fits;
    for (const EtaExponent& fit : report_.exponents) {
      if (fit.why_not.empty()) fits.push_back(&fit);
    }
    if (fits.empty()) return "";
    const auto [least, most] = std::minmax_element(
        fits.begin(), fits.end(), [](auto* a, auto* b) { return a->exponent < b->exponent; });
    const auto power = [](const EtaExponent* fit) {
      return fmt::format("{:.3f} +- {:.3f}", fit->exponent, fit->sem);
    };
    return "Heterogeneity shifts f as eta to the power " +
           (fits.size() == 1
                ? power(*least) + '.'
                : fmt::format("{} to {}, in {} series.", power(*least), power(*most), fits.size()));
  }

  std::string headline() const {
    if (!report_.beyond_proven.empty()) return painted(Ink::red, "Do not trust this result yet.");
    const bool persists =
        std::any_of(violations_.begin(), violations_.end(), [](const Violation& one) {
          return one.series != nullptr && one.series->trend == Trend::persists;
        });
    if (persists) return painted(Ink::red, "The conjectured lower bound fails, also as M grows.");
    if (!violations_.empty())
      return painted(Ink::red, "The conjectured lower bound fails at these sizes.");
    if (without_errors_ == report_.cells.size())
      return painted(Ink::yellow, "Too few replicas to tell.");
    if (!conjecture_covers_any())
      return painted(Ink::yellow, "The conjecture says nothing of these cells.");
    return painted(Ink::green, "No counterexample here.");
  }

  std::string answer() const {
    std::string text = conjecture_in_words(report_);
    if (!violations_.empty() && report_.extrapolations.empty())
      text += fmt::format(" {}", advice_on_sizes);
    text += ' ' + proven_in_words(report_);
    if (without_errors_ > 0) text += fmt::format(" {}", advice_on_replicas);
    if (const std::string few = outbreaks_in_words(report_); !few.empty()) text += ' ' + few;
    if (occasion_.is_partial) text += " These are the replicas done so far.";
    return fmt::format("\n{} {}\n{}", painted(Ink::bold, "Answer:"), headline(),
                       wrapped(text, screen_columns));
  }

  std::string next() const {
    const auto command = [&](std::string_view program, std::string_view options) {
      const std::string& file = occasion_.file;
      const std::string line =
          fmt::format("  {} {}{}\n", program,
                      as_shell_word(file.starts_with('-') ? "./" + file : file), options);
      const bool can_be_typed = fits_width(line) && shortened(file, screen_columns) == file;
      return can_be_typed ? line : fmt::format("  {} OUT.h5{}\n", program, options);
    };
    const auto step = [&](std::string_view purpose, const std::string& line) {
      return fmt::format("\n{} {}\n{}", painted(Ink::bold, "Next:"), purpose, line);
    };
    if (!report_.beyond_proven.empty()) {
      return step("see whether it stands at a far stricter level, as chance would not.",
                  command("bassir check", fmt::format(" --alpha {:g}", report_.alpha * 1e-4)));
    }
    if (occasion_.is_partial) return step("see how much is done.", command("bassir status", ""));
    return step("draw the curves between their bounds. For every cell's numbers, use check --full.",
                command("bassir-plot", ""));
  }

  const Evidence& evidence_;
  const Report& report_;
  const Occasion& occasion_;
  std::vector<Violation> violations_;
  std::vector<std::vector<Value>> values_;  ///< the different ones of each parameter
  std::size_t without_errors_ = 0;          ///< cells
};

}  // namespace

std::string report_in_brief(const Evidence& evidence, const Report& report,
                            const Occasion& occasion) {
  return Brief(evidence, report, occasion).text();
}

}  // namespace bassir
