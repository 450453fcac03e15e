#include "simd/workers.hpp"

#include <system_error>

namespace yuvgpu::simd {

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  work_came_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

std::size_t Workers::threads_for(std::size_t pixels) const {
  // Waking a thread takes about as long as converting half of these.
  constexpr std::size_t least_pixels_for_thread = 100'000;
  return std::clamp<std::size_t>(pixels / least_pixels_for_thread, 1, wanted_);
}

void Workers::share_work(Interval rows, std::size_t threads, const Work& work) {
  try {
    while (threads_.size() + 1 < threads) threads_.emplace_back(&Workers::serve, this, threads_.size() + 1);
  } catch (const std::system_error&) {
    // The system allows no more, as a container may. Those that there are give the same result.
    wanted_ = threads_.size() + 1;
  }
  std::unique_lock lock(mutex_);
  work_ = &work;
  waiting_ = rows;
  active_ = threads;
  work_came_.notify_all();
  do_tasks(0, lock);
  task_ended_.wait(lock, [&] { return running_ == 0; });
}

void Workers::serve(std::size_t thread) {
  std::unique_lock lock(mutex_);
  while (!is_closing_) {
    do_tasks(thread, lock);
    work_came_.wait(lock, [&] { return is_closing_ || has_task_for(thread); });
  }
}

// Tasks start large, since each converts a few rows that its neighbours do too. They get smaller towards the end, so
// that all threads finish together.
void Workers::do_tasks(std::size_t thread, std::unique_lock<std::mutex>& lock) {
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

}  // namespace yuvgpu::simd
