#include <yuvgpu/video_frame.hpp>

#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("an AnyFrame outlives the Frame that it was made from", "[core]") {
  const std::array patterns{noise({Format::nv12, {8, 4}}, 1), noise({Format::yuyv, {6, 2}}, 2)};
  const AnyFrame of_temporary = patterns[0].frame();
  std::vector<AnyFrame> kept{of_temporary};
  for (const check::Pattern& pattern : patterns) {
    const auto frame = std::make_unique<Frame>(pattern.frame());
    kept.emplace_back(*frame);
    *frame = frame->described({.range = Range::full});
  }
  const std::function<Frame()> function = AnyFrame(patterns[1].frame()).frame;
  Headless cpu = open_reference();
  expect_promise(patterns[0].frame(), cpu.convert(kept[0]));
  expect_promise(patterns[0].frame(), cpu.convert(kept[1]));
  expect_promise(patterns[1].frame(), cpu.convert(kept[2]));
  expect_promise(patterns[1].frame(), cpu.convert(function()));
}

TEST_CASE("an AnyFrame's pixels are a std::function, which stays empty when it is copied", "[core][dmabuf]") {
  const check::Pattern card = noise({Format::nv12, {8, 4}});
  const check::DmabufCopy buffers = shared(card.frame());
  AnyFrame only_shared = buffers.frame();
  const std::function<Frame()> copy = only_shared.frame;
  CHECK(!copy);

  std::function<Frame()>& pixels = only_shared.frame;
  pixels = AnyFrame(card.frame()).frame;
  expect_promise(card.frame(), open_reference().convert(only_shared.frame()));
}

TEST_CASE("an AnyFrame keeps a temporary video alive, and only refers to any other", "[core]") {
  static constexpr std::uint8_t code = 126;
  int releases = 0;
  const yuvgpu_video_description given{.struct_size = sizeof given,
                                       .format = "GREY",
                                       .size = {1, 1},
                                       .source = &releases,
                                       .map =
                                           [](void*, yuvgpu_video_plane* planes) {
                                             planes[0] = {&code, 1};
                                             return 0;
                                           },
                                       .release = [](void* count) { ++*static_cast<int*>(count); }};
  std::optional<AnyFrame> copy;
  {
    const AnyFrame owner = VideoFrame(given);
    copy = owner;
  }
  REQUIRE(releases == 0);
  expect_all(open_reference().convert(*copy), grey);
  copy.reset();
  CHECK(releases == 1);

  VideoFrame named(given);
  copy = named;
  copy.reset();
  CHECK(releases == 1);
  expect_all(open_reference().convert(named), grey);

  struct AdaptedFrame : VideoFrame {
    using VideoFrame::VideoFrame;
  };
  std::vector<AnyFrame> kept;
  {
    const AdaptedFrame constant(given);
    kept.emplace_back(static_cast<const AdaptedFrame&&>(constant));
  }
  REQUIRE(releases == 1);
  expect_all(open_reference().convert(kept[0]), grey);
  kept.clear();
  CHECK(releases == 2);
  STATIC_REQUIRE(!std::is_copy_constructible_v<VideoFrame>);
}

TEST_CASE("once warm, an AnyFrame of a temporary allocates nothing", "[counting]") {
  // Like a CapturedFrame, it offers both kinds of frame, and making one allocates nothing.
  struct BorrowedVideo {
    Frame pixels;
    [[nodiscard]] Frame frame() const { return pixels; }
    [[nodiscard]] static std::optional<DmabufFrame> dmabuf() { return std::nullopt; }
  };
  const check::Pattern card = noise({Format::nv12, {8, 4}});
  int right = 0;
  const std::function<void()> frames = [&] {
    for (int i = 0; i < 1000; ++i) {
      const AnyFrame of_frame = card.frame();
      const AnyFrame of_video = BorrowedVideo{card.frame()};
      if (of_frame.layout() == of_video.layout()) ++right;
    }
  };
  frames();
  right = 0;
  CHECK(count_allocations(frames) == 0);
  CHECK(right == 1000);
}
