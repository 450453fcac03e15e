#pragma once

#include <span>
#include <yuvgpu/check/selftest.hpp>

namespace yuvgpu::cli {

struct Tally {
  explicit Tally(std::span<const check::CaseResult> results);

  /// Skips alone are no pass.
  [[nodiscard]] bool passes() const { return failed == 0 && passed > 0; }

  int passed = 0;
  int failed = 0;
  int skipped = 0;
  double seconds = 0;
};

const char* word_for(check::Outcome outcome);

std::string table_head(const DeviceInfo& device);
std::string table_row(const check::CaseResult& result);
std::string to_junit(const DeviceInfo& device, std::span<const check::CaseResult> results);

}  // namespace yuvgpu::cli
