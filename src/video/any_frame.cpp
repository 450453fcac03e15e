#include <yuvgpu/any_frame.hpp>

namespace yuvgpu {
namespace {

/// A std::function has room inside it for about two pointers, and libstdc++ puts anything else in memory from `new`.
/// This wrapper's operators take that memory from the pool.
template <class Function>
struct PooledFunction final {
  Function function;

  Frame operator()() const { return function(); }

  static void* operator new(std::size_t bytes) { return detail::frame_pool().allocate(bytes, alignof(PooledFunction)); }
  static void operator delete(void* block) {
    detail::frame_pool().deallocate(block, sizeof(PooledFunction), alignof(PooledFunction));
  }
};

template <class Function>
std::function<Frame()> in_pool(Function function) {
  return PooledFunction<Function>{std::move(function)};
}

}  // namespace

std::pmr::memory_resource& detail::frame_pool() {
  // It is never destroyed, since a static AnyFrame may outlive any other static object.
  static auto* const pool = new std::pmr::synchronized_pool_resource(std::pmr::new_delete_resource());
  return *pool;
}

std::function<Frame()> detail::pixels_of(std::shared_ptr<const void> video, Frame (*read)(const void*)) {
  return in_pool([video = std::move(video), read] { return read(video.get()); });
}

AnyFrame::AnyFrame(const Frame& in_memory) : frame(in_pool([in_memory] { return in_memory; })) {}

}  // namespace yuvgpu
