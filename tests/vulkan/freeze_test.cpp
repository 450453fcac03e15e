#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "support/test.hpp"
#include "vulkan/pipeline.hpp"
#include "vulkan/spirv.hpp"

using namespace yuvgpu;

namespace {

bool spirv_val_accepts(std::span<const std::uint32_t> code) {
  const std::string path = std::filesystem::temp_directory_path() / fmt::format("yuvgpu-{}.spv", ::getpid());
  std::ofstream(path, std::ios::binary)
      .write(reinterpret_cast<const char*>(code.data()), static_cast<std::streamsize>(code.size_bytes()));
  const int status = std::system(fmt::format("spirv-val --target-env vulkan1.1 '{}'", path).c_str());
  std::filesystem::remove(path);
  return status == 0;
}

bool has_specialization_constant(std::span<const std::uint32_t> code) {
  constexpr std::size_t header_words = 5;
  for (std::size_t at = header_words; at < code.size(); at += code[at] >> 16U) {
    const std::uint32_t opcode = code[at] & 0xffffU;
    if (opcode >= 48 && opcode <= 50) return true;  // OpSpecConstantTrue, OpSpecConstantFalse and OpSpecConstant.
  }
  return false;
}

}  // namespace

TEST_CASE("every module is valid SPIR-V once its constants are frozen", "[vulkan]") {
  const plan::Device device{plan::gpu_settings};
  const FrameLayout layout(Format::yuva420p10, {64, 48});
  plan::Program program =
      plan::make_plan(plan::uploaded_source(layout, device.settings, {}), {.size = layout.size()}, {}, {}, device)
          .passes[0]
          .program;
  REQUIRE(vulkan::spirv_modules().size() > 40);
  for (const vulkan::SpirvModule& module : vulkan::spirv_modules()) {
    INFO("kernel " << to_size(module.kernel) << ", fetch " << to_size(module.fetch) << ", store "
                   << to_size(module.store));
    REQUIRE(has_specialization_constant(module.code));
    const std::vector<std::uint32_t> frozen = vulkan::frozen_spirv(program, module.code);
    CHECK(!has_specialization_constant(frozen));
    CHECK(spirv_val_accepts(frozen));
  }
}
