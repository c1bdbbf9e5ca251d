#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bassir {

inline constexpr std::size_t max_zip_members = 10'000;

bool is_zip(std::string_view bytes);

/// A zip archive in memory. Nothing is written to disk. All that is taken from it counts against
/// one `unpack_limit`. Throws `InputError`.
class Zip {
 public:
  /// The bytes must outlive it.
  Zip(std::string name, std::string_view bytes, std::uint64_t max_bytes);

  const std::string& name() const { return name_; }

  /// The paths of its files, without its folders.
  const std::vector<std::string>& members() const { return members_; }

  std::string unpack(std::size_t member);

  /// Counts bytes that are made from what was unpacked, and throws past the limit.
  void charge(std::uint64_t bytes);

  /// What may still be unpacked.
  std::uint64_t room() const;

 private:
  struct Entry {
    bool is_encrypted;
    std::uint64_t method, crc, packed_size, size, start;
  };

  /// Both throw beyond the end. Numbers are little-endian.
  std::string_view part_at(std::uint64_t at, std::uint64_t size) const;
  std::uint64_t number_at(std::uint64_t at, std::size_t size) const;
  /// Of the central directory. Returns where the next starts.
  std::uint64_t read_entry(std::uint64_t at);
  [[noreturn]] void refuse_as_damaged() const;

  std::string name_;
  std::string_view bytes_;
  std::uint64_t max_bytes_;
  std::uint64_t charged_ = 0;
  std::vector<std::string> members_;
  std::vector<Entry> entries_;
};

}  // namespace bassir
