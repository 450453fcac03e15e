#pragma once

#include <array>
#include <memory>
#include <yuvgpu/frame.hpp>

namespace yuvgpu::jpeg {

/// Decodes JPEGs to planes with libjpeg. Its simpler TurboJPEG interface reports only an image's first warning, so
/// there a harmless one would hide a later one about missing rows.
class PlanesReader {
 public:
  PlanesReader();
  ~PlanesReader();
  PlanesReader(const PlanesReader&) = delete;
  PlanesReader& operator=(const PlanesReader&) = delete;

  struct Header {
    Format format{};
    Size size;
    /// What read_planes() writes of each plane, which is whole blocks. It is 0x0 for a plane that the format lacks.
    std::array<Size, 3> written{};
    bool holds_rgb = false;  ///< The planes are then G, B and R.
    bool operator==(const Header&) const = default;
  };

  /// Starts an image, whose bytes must last until read_planes() returns. Both throw as Decoder::decode() does.
  Header read_header(Bytes bytes);

  struct Rows {
    std::uint8_t* first = nullptr;
    std::size_t stride = 0;
  };
  void read_planes(const std::array<Rows, 3>& planes);

 private:
  void read_subsampled_planes(const std::array<Rows, 3>& planes);
  void read_full_planes(const std::array<Rows, 3>& planes);

  struct Library;
  std::unique_ptr<Library> library_;
};

}  // namespace yuvgpu::jpeg
