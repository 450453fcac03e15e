#include <memory_resource>
#include <yuvgpu/any_frame.hpp>

namespace yuvgpu {
namespace {

/// It is never destroyed, since a static AnyFrame may outlive any other static object.
std::pmr::memory_resource& frame_pool() {
  static auto* const pool = new std::pmr::synchronized_pool_resource(std::pmr::new_delete_resource());
  return *pool;
}

/// A Frame is too large to fit inside a std::function, so libstdc++ makes room for it with `new`. These operators take
/// that room from a pool, so that a warm stream still allocates nothing.
struct PooledFrame final {
  Frame frame;

  Frame operator()() const { return frame; }

  static void* operator new(std::size_t bytes) { return frame_pool().allocate(bytes); }
  static void operator delete(void* block) { frame_pool().deallocate(block, sizeof(PooledFrame)); }
};

}  // namespace

AnyFrame::AnyFrame(const Frame& in_memory) : frame(PooledFrame{in_memory}) {}

}  // namespace yuvgpu
