#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "base/fail.hpp"
#include "tools/common/interrupt.hpp"
#include "tools/viewer/source.hpp"

namespace yuvgpu::view {
namespace {

using Clock = std::chrono::steady_clock;

/// Reads on a thread of its own, so that a silent pipe does not freeze the window.
class FileSource final : public Source {
 public:
  FileSource(const io::InputOptions& input, std::optional<double> rate, bool loop)
      : input_(input), loop_(loop), reader_(input) {
    const bool is_file = input.paths.front() != "-" && io::file_id(input.paths.front(), STDIN_FILENO);
    if (loop && !is_file) refuse("--loop needs a file, not a pipe");
    if (!rate && is_file) rate = reader_.stated().frames_per_second.value_or(30);
    if (rate > 0.0)
      period_ = std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(1 / std::max(*rate, 1e-3)));
    thread_ = std::thread([this] { read_all(); });
  }

  ~FileSource() override {
    change([&] { stopping_ = true; });
    io::request_stop();  // Ends a wait for a pipe.
    thread_.join();
  }

  std::optional<Picture> newest(std::chrono::milliseconds timeout) override {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, timeout, [&] { return waiting_ || error_; });
    if (!waiting_ && error_) std::rethrow_exception(std::exchange(error_, nullptr));
    return std::exchange(waiting_, std::nullopt);
  }

  void set_paused(bool paused) override {
    change([&] { paused_ = paused; });
  }
  void step() override {
    change([&] { ++steps_; });
  }

  [[nodiscard]] std::uint64_t dropped() const override {
    const std::lock_guard lock(mutex_);
    return overtaken_;
  }

 private:
  template <class Change>
  void change(Change apply) {
    const std::lock_guard lock(mutex_);
    apply();
    changed_.notify_all();
  }

  std::optional<Picture> read_one() {
    auto frame = reader_.next();
    if (!frame && loop_) frame = (reader_ = io::FrameReader(input_)).next();
    if (!frame) return std::nullopt;
    Picture picture{{frame->layout().format(), frame->layout().size()}, reader_.stated(), reader_.number()};
    copy_tight(*frame, picture.bytes);
    return picture;
  }

  void read_all() {
    try {
      Clock::time_point due = Clock::now();
      while (auto picture = read_one()) {
        std::unique_lock lock(mutex_);
        changed_.wait_until(lock, due, [&] { return stopping_ || paused_; });
        changed_.wait(lock, [&] { return stopping_ || !paused_ || steps_ > 0; });
        if (stopping_) return;
        steps_ = paused_ ? steps_ - 1 : 0;
        if (waiting_) ++overtaken_;
        waiting_ = std::move(picture);
        due = std::max(due + period_, Clock::now());
        changed_.notify_all();
      }
    } catch (const std::exception&) {
      if (!io::interrupted()) change([&] { error_ = std::current_exception(); });
    }
  }

  io::InputOptions input_;
  bool loop_;
  io::FrameReader reader_;
  Clock::duration period_{};
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Picture> waiting_;
  std::exception_ptr error_;
  bool paused_ = true;
  int steps_ = 0;
  bool stopping_ = false;
  std::uint64_t overtaken_ = 0;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Source> open_file(const io::InputOptions& input, std::optional<double> rate, bool loop) {
  return std::make_unique<FileSource>(input, rate, loop);
}

}  // namespace yuvgpu::view
