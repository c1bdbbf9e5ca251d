#pragma once

#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace bassir {

struct Note {
  /// "note" for what is routine, "warning" for what may not be what the user meant.
  std::string_view kind;
  std::string text;
};

/// Messages for the user, in order and each once.
class Notes {
 public:
  void add(const std::string& text) { keep({"note", text}); }
  void warn(const std::string& text) { keep({"warning", text}); }
  const std::vector<Note>& all() const { return notes_; }

 private:
  void keep(const Note& note) {
    if (seen_.insert(note.text).second) notes_.push_back(note);
  }

  std::vector<Note> notes_;
  std::unordered_set<std::string> seen_;
};

}  // namespace bassir
