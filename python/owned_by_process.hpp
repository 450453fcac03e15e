#pragma once

#include <unistd.h>

#include <memory>
#include <tuple>
#include <utility>

namespace yuvgpu::python {

/// The threads of a driver or a decoder do not exist in a forked child, which would wait for them for ever. So the
/// child never destroys this.
template <class Object>
class OwnedByProcess {
 public:
  template <class... Arguments>
  explicit OwnedByProcess(std::in_place_t /*tag*/, Arguments&&... arguments)
      : object_(std::make_unique<Object>(std::forward<Arguments>(arguments)...)) {}
  OwnedByProcess(const OwnedByProcess&) = delete;
  OwnedByProcess& operator=(const OwnedByProcess&) = delete;
  ~OwnedByProcess() {
    if (::getpid() != owner_) std::ignore = object_.release();
  }

  Object* operator->() const { return object_.get(); }

 private:
  std::unique_ptr<Object> object_;
  pid_t owner_ = ::getpid();
};

}  // namespace yuvgpu::python
