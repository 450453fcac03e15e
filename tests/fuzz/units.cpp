// The NAL units of H.264 and HEVC, as a packet in each of its forms and as a stream's extradata.
#include <yuvgpu/detail/nal_units.h>

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (int is_hevc = 0; is_hevc <= 1; ++is_hevc) {
    yuvgpu_detail_nal_facts facts{};
    const int stated_length_bytes = yuvgpu_detail_read_nal_setup(data, size, is_hevc, &facts);
    for (int length_bytes = 0; length_bytes <= 4; ++length_bytes)
      yuvgpu_detail_read_nal_units(data, size, length_bytes, is_hevc, &facts);
    if (stated_length_bytes < 0 || stated_length_bytes > 4 || facts.orientation < 0 || facts.orientation > 8)
      std::abort();
  }
  return 0;
}
