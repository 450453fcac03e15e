#pragma once

#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "video_wall/source.hpp"

namespace wall {

/// Opens and reads a source on a thread of its own, so that a slow one holds nothing up. Only its newest frame is kept.
class Feed {
 public:
  /// That thread calls wake() whenever take() has something new.
  Feed(const std::string& path, std::function<void()> wake);

  /// The frame that has come since the last call, if any. It never waits. If the source has failed, it throws why.
  std::optional<NewFrame> take();

  /// Closes the source, without waiting for that.
  void stop() { thread_.request_stop(); }

 private:
  void read(const std::string& path, const std::stop_token& stop);
  void offer(NewFrame frame);

  std::function<void()> wake_;
  std::mutex mutex_;
  std::optional<NewFrame> newest_;
  std::exception_ptr failure_;
  std::jthread thread_;  // It comes last, so that it ends before the members that it uses.
};

}  // namespace wall
