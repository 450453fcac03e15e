#pragma once

#include <yuvgpu/names.hpp>

#include "base/fail.hpp"
#include "headless/engine.hpp"

namespace yuvgpu::detail {

/// What the backends without a GPU have in common: they import nothing, and do not draw.
class CpuEngine : public Engine {
 public:
  [[nodiscard]] bool wants_filtering(const Options& /*options*/) const final { return false; }

  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& /*frame*/, ImportMode /*mode*/,
                                                 const ImportOptions& /*options*/) final {
    refuse_import();
  }

  RgbImage read_result(const std::shared_ptr<picture::Planes>& /*planes*/, const Options& /*options*/) final {
    refuse_import();
  }

  std::shared_ptr<void> import_rgb_target(const RgbDmabuf& /*picture*/, ImportMode /*mode*/) final { refuse_import(); }

  std::size_t convert_into(void* /*target*/, const Options& /*options*/, const picture::Arrival& /*arrival*/) final {
    refuse_import();
  }

  UniqueFd allocate_dmabuf(std::size_t /*length*/) final { refuse_import(); }

  RgbImage draw(const Drawing& /*drawing*/, const ImportOptions& /*imports*/) final {
    fail(ErrorCode::unavailable, "drawing needs a GPU's driver");
  }

  std::shared_ptr<void> import_target(const DmabufFrame& /*frame*/, ImportMode /*mode*/) final { refuse_import(); }

  using Engine::to_yuv;
  void to_yuv(const RgbView& /*rgb*/, void* /*target*/, const Options& /*options*/) final { refuse_import(); }

  /// Throws unless the options leave the backend open or name this one, and ask for no shader.
  static void check_options(const HeadlessOptions& options, Backend own, const char* function) {
    if (options.backend != Backend::automatic && options.backend != own)
      refuse("{} cannot open the {} backend", function, name(options.backend));
    if (options.stage != Stage::automatic)
      fail(ErrorCode::unsupported, "the CPU runs no {} shader", name(options.stage));
  }

 protected:
  /// What copying the frame without its padding takes.
  static std::size_t bytes_of_samples(const Frame& frame) {
    return FrameLayout(frame.layout().format(), frame.layout().size()).stored_bytes();
  }

 private:
  [[noreturn]] static void refuse_import() {
    fail(ErrorCode::unsupported, "the CPU converts, so there is no GPU to import into");
  }
};

}  // namespace yuvgpu::detail
