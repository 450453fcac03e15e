#include <yuvgpu/check/selftest.hpp>

#include "gl/device.hpp"
#include "support/egl_interposer.hpp"
#include "support/test.hpp"

using namespace yuvgpu;

TEST_CASE("the self-test catches a shader that is broken on purpose", "[check]") {
  using Edit = std::array<std::string, 2>;
  const auto [fault, wrong] =
      GENERATE(Edit{"siting off by half a pixel", "chroma_phase = given.chroma_phase - vec2(0.5, 0.0);"},
               Edit{"a coefficient off by 1%", "gains = given.gains * vec4(1.0, 1.01, 1.0, 1.0);"},
               Edit{"swapped chroma", "gains = given.gains.wzyx;"},
               Edit{"a missed last column", "crop = given.crop - ivec4(0, 0, 1, 0);"});
  INFO(fault);
  const auto edit = [&to = wrong](std::string& source) {
    // The parameters are read by a macro, so the wrong line goes at the end of the function that reads them.
    const std::size_t end = source.find("\n}", source.find("void read_parameters()"));
    source.insert(end, "\n" + to);
  };
  Headless broken = gl::open_headless(test::checked(Backend::gles), {plan::gpu_settings, edit});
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

TEST_CASE("the quick self-test draws, and lets the texture unit filter on any GPU", "[check]") {
  const auto edit = [](std::string& source) {
    const std::string filtering = " : at);";
    if (const std::size_t at = source.find(filtering); at != std::string::npos)
      source.replace(at, filtering.size(), " : at + 0.02);");
  };
  Headless broken = gl::open_headless(test::checked(Backend::gles), {plan::gpu_settings, edit});
  CHECK(check::selftest(broken, {.quick = true, .only = "quality/display-scaled"}).at(0).outcome ==
        check::Outcome::failed);

  FOR_EACH_GPU_BACKEND;
  const auto drawn = check::selftest(test::shared_way(backend), {.quick = true, .only = "draw"});
  CHECK(drawn.size() == 5);
  for (const check::CaseResult& result : drawn) {
    INFO(result.name << ": " << result.detail);
    CHECK(result.outcome == check::Outcome::passed);
  }
}

TEST_CASE("the self-test tries each import mode, and does not let a fallback hide a wrong one", "[.guest]") {
  const auto outcomes_on = [](Backend backend, const std::string& group) {
    Headless gpu = open_headless(test::checked(backend));
    std::vector<check::Outcome> outcomes;
    for (const check::CaseResult& result : check::selftest(gpu, {.quick = true, .only = group})) {
      UNSCOPED_INFO(result.name << ": " << result.detail);
      outcomes.push_back(result.outcome);
    }
    return outcomes;
  };
  using enum check::Outcome;
  CHECK(outcomes_on(Backend::vulkan, "import") == std::vector{passed, passed, passed, passed});
  CHECK(outcomes_on(Backend::gles, "import") == std::vector{passed, skipped, passed, passed});
  CHECK(outcomes_on(Backend::gles, "export") == std::vector{passed});
  test::EglInterposer driver;
  driver.renewal = test::Renewal::never;
  CHECK(outcomes_on(Backend::gles, "import/dmabuf-image") == std::vector{failed});
}
