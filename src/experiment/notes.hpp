#pragma once

#include <string>
#include <unordered_set>
#include <vector>

namespace bassir {

/// Messages for the user, in order and each once.
class Notes {
 public:
  void add(const std::string& note) {
    if (seen_.insert(note).second) notes_.push_back(note);
  }
  const std::vector<std::string>& all() const { return notes_; }

 private:
  std::vector<std::string> notes_;
  std::unordered_set<std::string> seen_;
};

}  // namespace bassir
