#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <yuvgpu/frame.hpp>

namespace yuvgpu::identify {

/// Where a stream can be picked up that was recorded from some point in its middle.
struct LateStart {
  std::string_view kind;  ///< One of those in signature.hpp.
  std::size_t offset = 0;
  bool loses_frames = true;  ///< If not, what is passed over is only part of a packet.
};

/// How much of a file to search, in steps. The first is enough for a transport stream, which may be live and slow.
inline constexpr std::array<std::size_t, 3> late_start_search_bytes{4096, std::size_t{1} << 20U,
                                                                    std::size_t{16} << 20U};

/// Empty if the bytes are of no such stream, or are too few to tell. `is_whole` says that the file has no more.
std::optional<LateStart> find_late_start(Bytes bytes, bool is_whole);

}  // namespace yuvgpu::identify
