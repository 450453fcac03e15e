#include "simd/workers.hpp"

#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

#include "os/process.hpp"

namespace yuvgpu::simd {

/// The threads of one process, and what they share.
class Workers::Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  ~Team() {
    {
      const std::lock_guard lock(mutex_);
      is_closing_ = true;
    }
    work_came_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  [[nodiscard]] bool is_of_this_process() const { return process_ == os::process_id(); }

  /// With the caller's.
  [[nodiscard]] std::size_t size() const { return threads_.size() + 1; }

  /// False if the system allows no more, as a container may.
  bool grow_to(std::size_t threads) {
    try {
      while (size() < threads) threads_.emplace_back(&Team::serve, this, size());
      return true;
    } catch (const std::system_error&) {
      return false;
    }
  }

  void run(Interval rows, std::size_t threads, const Work& work) {
    std::unique_lock lock(mutex_);
    work_ = &work;
    waiting_ = rows;
    active_ = threads;
    work_came_.notify_all();
    do_tasks(0, lock);
    task_ended_.wait(lock, [&] { return running_ == 0; });
  }

 private:
  [[nodiscard]] bool has_task_for(std::size_t thread) const { return !waiting_.empty() && thread < active_; }

  void serve(std::size_t thread) {
    std::unique_lock lock(mutex_);
    while (!is_closing_) {
      do_tasks(thread, lock);
      work_came_.wait(lock, [&] { return is_closing_ || has_task_for(thread); });
    }
  }

  // Tasks start large, since each converts a few rows that its neighbours do too. They get smaller towards the end, so
  // that all threads finish together.
  void do_tasks(std::size_t thread, std::unique_lock<std::mutex>& lock) {
    while (has_task_for(thread)) {
      const int share = static_cast<int>(divide_up(waiting_.size(), 2 * active_));
      const Interval task{waiting_.begin, std::min(waiting_.begin + round_up(share, row_multiple), waiting_.end)};
      waiting_.begin = task.end;
      ++running_;
      lock.unlock();
      (*work_)(thread, task);
      lock.lock();
      if (--running_ == 0) task_ended_.notify_one();
    }
  }

  std::int64_t process_ = os::process_id();
  std::vector<std::thread> threads_;

  std::mutex mutex_;  ///< For all that follows.
  std::condition_variable work_came_;
  std::condition_variable task_ended_;
  const Work* work_ = nullptr;
  Interval waiting_;
  std::size_t active_ = 0;
  int running_ = 0;
  bool is_closing_ = false;
};

Workers::Workers(std::size_t threads) : wanted_(threads) {}
Workers::~Workers() { abandon_team_of_parent(); }

// A forked child has none of its parent's threads, and would wait for them for ever.
void Workers::abandon_team_of_parent() {
  if (team_ && !team_->is_of_this_process()) std::ignore = team_.release();
}

std::size_t Workers::threads_for(std::size_t pixels) const {
  // Waking a thread takes about as long as converting half of these.
  constexpr std::size_t least_pixels_for_thread = 100'000;
  return std::clamp<std::size_t>(pixels / least_pixels_for_thread, 1, wanted_);
}

void Workers::share_work(Interval rows, std::size_t threads, const Work& work) {
  abandon_team_of_parent();
  if (!team_) team_ = std::make_unique<Team>();
  // Fewer threads give the same result.
  if (!team_->grow_to(threads)) wanted_ = team_->size();
  team_->run(rows, threads, work);
}

}  // namespace yuvgpu::simd
