#include "os/windows/pipe.hpp"

#include <algorithm>
#include <vector>

#include "os/signals.hpp"

namespace yuvgpu::os {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// A call's length has 32 bits, and network drives refuse much shorter ones.
DWORD length_of_call(std::size_t count) { return static_cast<DWORD>(std::min(count, 16 * mebibyte)); }

/// It has its own copy of the bytes, as we may leave it behind.
struct Write {
  SharedHandle pipe;
  std::vector<std::uint8_t> bytes;
  SharedHandle is_done;
  Transfer result{};
};

void CALLBACK carry_out(PTP_CALLBACK_INSTANCE /*pool*/, void* share) {
  const std::unique_ptr<std::shared_ptr<Write>> owned(static_cast<std::shared_ptr<Write>*>(share));
  Write& write = **owned;
  write.result = write_blocking(write.pipe.get(), write.bytes);
  ::SetEvent(write.is_done.get());
}

class Lock {
 public:
  explicit Lock(SRWLOCK& lock) : lock_(lock) { ::AcquireSRWLockExclusive(&lock_); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock() { ::ReleaseSRWLockExclusive(&lock_); }

  /// Lets go of the lock until `changed` is woken, or the time has passed.
  void wait(CONDITION_VARIABLE& changed, DWORD timeout_ms = INFINITE) const {
    ::SleepConditionVariableSRW(&changed, &lock_, timeout_ms, 0);
  }

 private:
  SRWLOCK& lock_;
};

}  // namespace

Transfer read_blocking(HANDLE handle, std::uint8_t* out, std::size_t count) {
  DWORD got = 0;
  if (::ReadFile(handle, out, length_of_call(count), &got, nullptr) != FALSE) return {.bytes = got};
  if (::GetLastError() == ERROR_MORE_DATA) return {.bytes = got};  // The first part of a long message.
  const bool is_at_end = ::GetLastError() == ERROR_HANDLE_EOF || last_error() == std::errc::broken_pipe;
  return is_at_end ? Transfer{} : Transfer{.error = last_error()};
}

Transfer write_blocking(HANDLE handle, Bytes bytes) {
  DWORD written = 0;
  if (::WriteFile(handle, bytes.data(), length_of_call(bytes.size()), &written, nullptr) != FALSE)
    return {.bytes = written};
  return {.error = last_error()};
}

Transfer write_to_pipe(const SharedHandle& pipe, Bytes bytes) {
  const Bytes part = bytes.first(std::min(bytes.size(), mebibyte));
  const auto write = std::make_shared<Write>(
      Write{pipe, {part.begin(), part.end()}, own_handle(::CreateEventW(nullptr, TRUE, FALSE, nullptr))});
  auto threads_share = std::make_unique<std::shared_ptr<Write>>(write);
  if (!write->is_done || ::TrySubmitThreadpoolCallback(carry_out, threads_share.get(), nullptr) == FALSE)
    return {.error = last_error()};
  std::ignore = threads_share.release();
  constexpr DWORD look_up_every_ms = 200;
  while (::WaitForSingleObject(write->is_done.get(), look_up_every_ms) == WAIT_TIMEOUT) {
    if (must_stop_waiting()) return {.error = std::make_error_code(std::errc::interrupted)};
  }
  return write->result;
}

struct PipeReader::Shared {
  SRWLOCK mutex = SRWLOCK_INIT;
  CONDITION_VARIABLE changed = CONDITION_VARIABLE_INIT;
  std::vector<std::uint8_t> bytes;
  std::size_t taken = 0;  ///< Of those. They are cleared when all have been.
  bool has_ended = false;
  std::error_code error;
  bool is_abandoned = false;

  [[nodiscard]] bool is_readable() const { return has_ended || !bytes.empty(); }

  void read_until_end(HANDLE pipe) {
    std::vector<std::uint8_t> part(mebibyte / 16);
    for (bool goes_on = true; goes_on;) {
      const Transfer got = read_blocking(pipe, part.data(), part.size());
      // A pipe passes on a write of no bytes. Unlike one that has ended, it can still be looked into.
      const bool is_empty_write =
          got.bytes == 0 && !got.error && ::PeekNamedPipe(pipe, nullptr, 0, nullptr, nullptr, nullptr) != FALSE;
      const Lock lock(mutex);
      bytes.insert(bytes.end(), part.data(), part.data() + got.bytes);
      error = got.error;
      has_ended = got.bytes == 0 && !is_empty_write;
      ::WakeAllConditionVariable(&changed);
      while (!has_ended && !is_abandoned && bytes.size() >= mebibyte) lock.wait(changed);
      goes_on = !has_ended && !is_abandoned;
    }
  }
};

PipeReader::PipeReader(SharedHandle pipe) : shared_(std::make_shared<Shared>()) {
  start_thread([shared = shared_, handle = std::move(pipe)] { shared->read_until_end(handle.get()); });
}

PipeReader::~PipeReader() {
  const Lock lock(shared_->mutex);
  shared_->is_abandoned = true;
  ::WakeAllConditionVariable(&shared_->changed);
}

bool PipeReader::wait_until_readable(int timeout_ms) const {
  const Lock lock(shared_->mutex);
  if (!shared_->is_readable()) lock.wait(shared_->changed, static_cast<DWORD>(timeout_ms));
  return shared_->is_readable();
}

Transfer PipeReader::read(std::uint8_t* out, std::size_t count) {
  const Lock lock(shared_->mutex);
  while (!shared_->is_readable()) lock.wait(shared_->changed);
  const Bytes waiting = Bytes(shared_->bytes).subspan(shared_->taken);
  if (waiting.empty()) return {.error = shared_->error};
  const std::size_t given = std::min(count, waiting.size());
  std::copy_n(waiting.begin(), given, out);
  shared_->taken += given;
  if (given == waiting.size()) {
    shared_->bytes.clear();
    shared_->taken = 0;
    ::WakeAllConditionVariable(&shared_->changed);
  }
  return {.bytes = given};
}

}  // namespace yuvgpu::os
