#include <yuvgpu/check/selftest.hpp>

#include "gl/device.hpp"
#include "support/test.hpp"

using namespace yuvgpu;

TEST_CASE("the self-test catches a shader that is broken on purpose", "[check]") {
  using Edit = std::array<std::string, 3>;
  const auto [fault, right, wrong] =
      GENERATE(Edit{"siting off by half a pixel", "intBitsToFloat(ivec2(a.w, b.w))",
                    "intBitsToFloat(ivec2(a.w, b.w)) - vec2(0.5, 0.0)"},
               Edit{"a coefficient off by 1%", "gains.y * uv.x", "1.01 * gains.y * uv.x"},
               Edit{"swapped planes", "if (plane == 1) return texelFetch(plane1, at, 0);",
                    "if (plane != 3) return plane == 1 ? texelFetch(plane2, at, 0) : texelFetch(plane1, at, 0);"},
               Edit{"a missed last column", "crop = words[4];", "crop = words[4] - ivec4(0, 0, 1, 0);"});
  INFO(fault);
  const auto edit = [&from = right, &to = wrong](std::string& source) {
    source.replace(source.find(from), from.size(), to);
  };
  Headless broken = gl::open_headless(test::checked(Backend::gles), {kernel::gpu_shape, edit});
  const check::CaseResult result = check::selftest(broken, {.quick = true, .only = "YUV420M/bilinear"}).at(0);
  CHECK(result.outcome == check::Outcome::failed);
  CHECK(result.detail.find("should be") != std::string::npos);
  CHECK(result.reproduce == "yuvgpu selftest --backend gles --device " + std::to_string(broken.device().index) +
                                " --only YUV420M/bilinear");
}

TEST_CASE("a copy is no pass for DMA-BUF import", "[check]") {
  Headless copying = open_headless({Backend::cpu});
  for (const check::CaseResult& result : check::selftest(copying, {.quick = true, .only = "dmabuf"})) {
    CHECK(result.outcome == check::Outcome::skipped);
    CHECK(!result.detail.empty());
  }
}
