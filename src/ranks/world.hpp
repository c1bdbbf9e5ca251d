#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bassir {

enum class Tag : std::uint8_t {
  contribution,  ///< to rank 0: finished replicas
  request,       ///< to rank 0: more work, please
  farewell,      ///< to rank 0: the last message, which says why
  lease,         ///< from rank 0: work
  stop,          ///< from rank 0
};

struct Message {
  int source = 0;
  Tag tag = Tag::stop;
  std::string bytes;
};

/// The ranks of the job: all that the program sees of MPI. Without a launcher there is one rank and
/// MPI is never started. Only the main thread may use it. Every wait sleeps, where MPI would spin.
class World {
 public:
  /// Throws `InputError` on a launch mistake; see `detect_launch`.
  explicit World(bool sharded);
  ~World();

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// Every rank's bytes, on rank 0.
  std::vector<std::string> gather(const std::string& bytes);
  /// Rank 0's bytes, of any size, on every rank.
  void broadcast(std::string& bytes);

  /// Returns at once; `receive` moves the message along.
  void send(int to, Tag tag, std::string bytes = {});
  /// Waits until all that was sent is on its way.
  void flush();
  /// The next message that has arrived whole. Those from one rank come in the order sent.
  std::optional<Message> receive();
  /// How long to sleep before calling `receive` again: longer, the longer nothing has happened.
  double pause() const;

  /// Says that this rank owes the others no message and expects none. Without that, as after an
  /// unforeseen error, `leave` ends all ranks by force.
  void mark_settled() { settled_ = true; }
  /// Ends MPI, together with the other ranks. Where that is impossible or hangs, ends the process
  /// with `exit_code`. So commit and print everything first.
  void leave(int exit_code);

  /// The MPI library's name and version.
  static std::string library();

 private:
  struct Transfers;
  std::unique_ptr<Transfers> transfers_;  ///< null without MPI
  int rank_ = 0;
  int size_ = 1;
  bool settled_ = false;
  double last_traffic_ = 0;
};

}  // namespace bassir
