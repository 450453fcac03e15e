// The choice between importing and uploading, with an importer that takes any tiling, as a real GPU's driver may.
#include "picture/intake.hpp"

#include <unistd.h>

#include <yuvgpu/video_frame.hpp>

#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

struct AnyPlanes final : picture::Planes {
  [[nodiscard]] bool accepts(const FrameLayout& /*layout*/) const override { return true; }
};

struct WillingDevice final : picture::Device {
  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& /*layout*/,
                                               const PlanesOptions& /*options*/) override {
    return std::make_shared<AnyPlanes>();
  }
  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& /*frame*/, ImportMode /*mode*/,
                                                 const ImportOptions& /*options*/) override {
    return std::make_shared<AnyPlanes>();
  }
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
  const picture::Request for_drawing{.options = asked, .bob_may_stand_in = true};
  WillingDevice device;
  picture::Intake intake({});
  for (const AnyFrame& tiled : {AnyFrame(video), AnyFrame(video), AnyFrame(video.dmabuf().value())}) {
    const picture::Arrival drawn(intake, device, tiled, for_drawing);
    CHECK(drawn.picture().possible(asked).deinterlace == Deinterlace::bob);
    CHECK(drawn.pixels() == nullptr);
    CHECK(
        intake.imports.status().reason ==
        "bob is used, since the adaptive deinterlacer copies each frame, and only a GPU's driver can read the modifier "
        "0x0100000000000002 (Intel)");
    expect_error(ErrorCode::unsupported, {"Intel", "use bob"},
                 [&] { picture::Arrival(intake, device, tiled, {asked}); });
  }
  CHECK(picture::Arrival(intake, device, video, {.bob_may_stand_in = true}).pixels() == nullptr);
  CHECK(intake.imports.status().reason.empty());
  CHECK(picture::Arrival(intake, device, buffers.frame(), for_drawing).picture().has_history);
}

TEST_CASE("a frame whose fence has not signalled is not compared, and does not hold up its caller for good",
          "[dmabuf]") {
  struct CountingReader final : picture::ResultReader {
    RgbImage read_result(const std::shared_ptr<picture::Planes>& /*planes*/, const Options& options) override {
      ++reads;
      return {RgbFormat::rgba16f, options.scale.value()};
    }
    int reads = 0;
  } reader;
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  const UniqueFd fence(ends[0]);  // Polls as a sync_file does.
  const UniqueFd signal(ends[1]);
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {64, 32}}).frame());
  WillingDevice device;
  picture::Intake intake({});
  const picture::Arrival arrival(intake, device, buffers.frame(), {.fence = fence.get(), .reader = &reader});
  CHECK(reader.reads == 0);
  CHECK(intake.imports.status().mode == ImportMode::dmabuf_image);
  CHECK(intake.imports.status().proof == ImportProof::not_checked);
}

TEST_CASE("history survives another use of the same frame, and ends at a frame that it has missed", "[core]") {
  WillingDevice device;
  picture::Intake intake({});
  const check::Pattern card = noise({Format::nv12, {8, 8}});
  const auto frames_after = [&](std::int64_t timestamp, Deinterlace deinterlace) {
    picture::Arrival arrival(intake, device, card.frame().described({.timestamp = timestamp}),
                             {{.deinterlace = deinterlace}});
    arrival.accept();
    return arrival.picture().frames.size();
  };
  CHECK(frames_after(0, Deinterlace::adaptive) == 1);
  frames_after(1, Deinterlace::off);
  CHECK(frames_after(1, Deinterlace::adaptive) == 2);
  frames_after(1, Deinterlace::off);
  CHECK(frames_after(2, Deinterlace::adaptive) == 2);
  frames_after(3, Deinterlace::off);
  CHECK(frames_after(4, Deinterlace::adaptive) == 1);
}
