#pragma once

#include <yuvgpu/export.h>

#include <functional>
#include <string>
#include <vector>
#include <yuvgpu/headless.hpp>

namespace yuvgpu::check {

/// A skip is never a pass.
enum class Outcome { passed, failed, skipped };

struct CaseResult {
  std::string name{};  ///< "YUV420M/bilinear"
  Outcome outcome = Outcome::skipped;
  int conversions = 0;
  double max_error = 0;  ///< In 8-bit codes.
  double seconds = 0;
  /// For a failure, the settings, the worst pixel and both values. For a skip, the reason.
  std::string detail{};
  std::string reproduce{};  ///< For a failure, a command that runs this case alone.
};

struct SelftestOptions {
  bool quick = false;  ///< Ten common formats only. Drawing and each import mode are still tried.
  std::string only{};  ///< Runs just the case of this name, or the group before its slash.
  std::function<void(const CaseResult&)> on_result{};  ///< Hears each result as it comes.
};

/// Tests a converter against the error bounds, on noise with junk padding. An error of the device fails its case and
/// is not thrown. Throws ErrorCode::invalid_argument if `only` names no case.
YUVGPU_API std::vector<CaseResult> selftest(Headless& converter, const SelftestOptions& options = {});

}  // namespace yuvgpu::check
