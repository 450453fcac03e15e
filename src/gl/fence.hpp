#pragma once

#include "gl/context.hpp"

namespace yuvgpu::gl {

/// Orders the commands of two contexts that share objects. An empty one waits for nothing.
class Fence {
 public:
  Fence() = default;

  /// Follows the commands of the current context so far. Where GL has no fences, the CPU waits for those commands.
  static Fence after_commands(const Context& context) {
    Fence fence;
    if (!context.has_sync) {
      glFinish();
      return fence;
    }
    fence.sync_ = {glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), Delete{context.identity}};
    glFlush();  // Another context could otherwise wait for ever.
    return fence;
  }

  /// Makes the later commands of the current context wait.
  void wait() const {
    if (sync_) glWaitSync(sync_.get(), 0, GL_TIMEOUT_IGNORED);
  }

 private:
  struct Delete {
    std::shared_ptr<const Identity> context;

    void operator()(GLsync sync) const {
      if (context->is_shared_with_current()) glDeleteSync(sync);
    }
  };

  std::unique_ptr<std::remove_pointer_t<GLsync>, Delete> sync_;
};

}  // namespace yuvgpu::gl
