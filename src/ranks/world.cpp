#include "ranks/world.hpp"

#include <mpi.h>

#include <algorithm>
#include <climits>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <list>
#include <map>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <thread>

#include "host/clock.hpp"
#include "ranks/launch.hpp"

namespace bassir {
namespace {

#ifdef OPEN_MPI
constexpr bool open_mpi = true;
#else
constexpr bool open_mpi = false;
#endif

/// A wake-up takes some microseconds from a worker, so these cost from a tenth to a thousandth.
constexpr double shortest_pause = 1e-4;
constexpr double longest_pause = 5e-3;
/// MPI counts in int.
constexpr std::size_t chunk_bytes = std::size_t{1} << 30;
/// Bounds the memory of messages that queued up while rank 0 was busy.
constexpr std::size_t most_arriving = 256;
constexpr std::chrono::seconds finalize_patience{20};

double pause_since(double event) {
  return std::clamp((now() - event) / 2, shortest_pause, longest_pause);
}

bool is_done(MPI_Request& request) {
  int done = 0;
  MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  return done != 0;
}

void sleep_until_done(MPI_Request& request) {
  const double start = now();
  while (!is_done(request)) sleep_for(pause_since(start));
}

int count_of(std::size_t bytes) {
  if (bytes > INT_MAX) throw std::length_error("a message between ranks exceeds 2 GiB");
  return static_cast<int>(bytes);
}

/// Open MPI sometimes hangs here under srun, and would hold the nodes until the time limit.
void finalize_or_exit(int exit_code) {
  std::mutex mutex;
  std::condition_variable changed;
  bool finalized = false;
  std::thread watchdog([&] {
    std::unique_lock lock(mutex);
    if (!changed.wait_for(lock, finalize_patience, [&] { return finalized; })) {
      std::_Exit(exit_code);
    }
  });
  MPI_Finalize();
  {
    const std::lock_guard lock(mutex);
    finalized = true;
  }
  changed.notify_one();
  watchdog.join();
}

}  // namespace

struct Transfer {
  Message message;
  MPI_Request request = MPI_REQUEST_NULL;
};

struct World::Transfers {
  std::list<Transfer> leaving;
  std::map<int, std::deque<Transfer>> arriving;  ///< by source
  std::size_t arriving_count = 0;

  bool start_receiving() {
    int found = 0;
    MPI_Message handle = MPI_MESSAGE_NULL;
    MPI_Status status;
    // A probe that fails is what makes some libraries look at the network, so ask twice.
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt) {
      MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &handle, &status);
    }
    if (found == 0) return false;
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    Transfer& transfer = arriving[status.MPI_SOURCE].emplace_back();
    transfer.message = {status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG),
                        std::string(static_cast<std::size_t>(count), '\0')};
    MPI_Imrecv(transfer.message.bytes.data(), count, MPI_BYTE, &handle, &transfer.request);
    ++arriving_count;
    return true;
  }

  std::optional<Message> take_arrived() {
    for (auto entry = arriving.begin(); entry != arriving.end(); ++entry) {
      std::deque<Transfer>& queue = entry->second;
      if (!is_done(queue.front().request)) continue;
      Message message = std::move(queue.front().message);
      queue.pop_front();
      --arriving_count;
      if (queue.empty()) arriving.erase(entry);
      return message;
    }
    return std::nullopt;
  }
};

World::World(bool sharded) {
  const Launch launch = detect_launch(open_mpi, sharded);
  if (!launch.use_mpi) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (size_ > 1) {
    transfers_ = std::make_unique<Transfers>();
  } else {
    MPI_Finalize();
    require_connected(launch, size_, sharded);
  }
}

World::~World() = default;

std::vector<std::string> World::gather(const std::string& bytes) {
  if (!transfers_) return {bytes};
  // These calls follow the start of MPI, which the ranks leave together, so they do not wait.
  const int count = count_of(bytes.size());
  std::vector<int> counts(is_root() ? static_cast<std::size_t>(size_) : 0);
  MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::string joined(static_cast<std::size_t>(starts.back()), '\0');
  MPI_Gatherv(bytes.data(), count, MPI_BYTE, joined.data(), counts.data(), starts.data(), MPI_BYTE,
              0, MPI_COMM_WORLD);
  std::vector<std::string> parts(counts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i].assign(&joined[starts[i]], counts[i]);
  return parts;
}

void World::broadcast(std::string& bytes) {
  if (!transfers_) return;
  std::uint64_t size = bytes.size();
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&size, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD, &request);
  sleep_until_done(request);
  bytes.resize(size);
  for (std::size_t start = 0; start < size; start += chunk_bytes) {
    MPI_Bcast(&bytes[start], count_of(std::min(chunk_bytes, size - start)), MPI_BYTE, 0,
              MPI_COMM_WORLD);
  }
}

void World::send(int to, Tag tag, std::string bytes) {
  const int count = count_of(bytes.size());
  Transfer& transfer = transfers_->leaving.emplace_back(Transfer{{rank_, tag, std::move(bytes)}});
  MPI_Isend(transfer.message.bytes.data(), count, MPI_BYTE, to, static_cast<int>(tag),
            MPI_COMM_WORLD, &transfer.request);
  last_traffic_ = now();
}

void World::flush() {
  for (Transfer& transfer : transfers_->leaving) sleep_until_done(transfer.request);
  transfers_->leaving.clear();
}

std::optional<Message> World::receive() {
  if (!transfers_) return std::nullopt;
  std::list<Transfer>& leaving = transfers_->leaving;
  while (!leaving.empty() && is_done(leaving.front().request)) {
    leaving.pop_front();
    last_traffic_ = now();
  }
  std::optional<Message> message = transfers_->take_arrived();
  while (!message && transfers_->arriving_count < most_arriving && transfers_->start_receiving()) {
    message = transfers_->take_arrived();
    last_traffic_ = now();
  }
  if (message) last_traffic_ = now();
  return message;
}

double World::pause() const {
  // Alone, only signals and clocks need a look.
  return transfers_ ? pause_since(last_traffic_) : 10 * longest_pause;
}

void World::leave(int exit_code) {
  if (!transfers_) return;
  std::fflush(nullptr);
  if (!settled_) MPI_Abort(MPI_COMM_WORLD, exit_code);
  flush();
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
  sleep_until_done(barrier);
  finalize_or_exit(exit_code);
  transfers_.reset();
}

std::string World::library() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  return text.substr(0, text.find_first_of(std::string_view(",\n\0", 3)));
}

}  // namespace bassir
