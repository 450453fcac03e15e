// The choice between importing and uploading, with an importer that takes any tiling, as a real GPU's driver may.
#include "dmabuf/stream_imports.hpp"

#include <yuvgpu/video_frame.hpp>

#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

struct AlwaysImported {
  [[nodiscard]] static ImportStatus import_status() { return {ImportMode::dmabuf_image, ""}; }
};

struct WillingImporter {
  static AlwaysImported import_planes(const DmabufFrame& /*frame*/, const ImportOptions& /*options*/) { return {}; }
};

}  // namespace

TEST_CASE("for a decoder's tiled frame, drawing falls back to bob, and a conversion that asks for adaptive fails",
          "[dmabuf]") {
  constexpr std::uint64_t intel_y_tiles = 0x0100000000000002;
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {128, 32}}).frame());
  const int fd = buffers.frame().fd(0);
  const VideoFrame video(yuvgpu_video_description{.struct_size = sizeof(yuvgpu_video_description),
                                                  .size = {128, 32},
                                                  .interlaced = 1,
                                                  .dmabuf_plane_count = 2,
                                                  .drm_fourcc = info(Format::nv12).drm_fourcc,
                                                  .modifier = intel_y_tiles,
                                                  .dmabuf_planes = {{fd, 0, 128}, {fd, 4096, 128}}});
  const Options asked{.deinterlace = Deinterlace::adaptive};
  WillingImporter importer;
  StreamImports<AlwaysImported> stream({});
  for (const AnyFrame& tiled : {AnyFrame(video), AnyFrame(video), AnyFrame(video.dmabuf().value())}) {
    const Options drawn = stream.for_drawing(tiled, asked);
    CHECK(drawn.deinterlace == Deinterlace::bob);
    CHECK(stream.get(importer, tiled, drawn) != nullptr);
    CHECK(
        stream.status().reason ==
        "bob is used, since the adaptive deinterlacer copies each frame, and only a GPU's driver can read the modifier "
        "0x0100000000000002 (Intel)");
    expect_error(ErrorCode::unsupported, {"Intel", "use bob"}, [&] { stream.get(importer, tiled, asked); });
  }
  CHECK(stream.get(importer, video, stream.for_drawing(video, {})) != nullptr);
  CHECK(stream.status().reason.empty());
  CHECK(stream.for_drawing(buffers.frame(), asked).deinterlace == Deinterlace::adaptive);
}
