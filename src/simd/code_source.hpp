#pragma once

#include "picture/picture.hpp"
#include "simd/unpacker.hpp"

namespace yuvgpu::simd {

/// The backend's planes. They hold a frame only if the adaptive deinterlacer may want it later.
struct KeptCodes final : picture::Planes {
  [[nodiscard]] bool accepts(const FrameLayout& /*layout*/) const override { return true; }

  std::array<Rows<Code>, 4> channels;
};

/// The rows of a frame's channels, after any deinterlacing. Once it is prepared, any number of threads may read them.
class CodeSource {
 public:
  /// Each thread has its own.
  struct Scratch {
    Unpacker::Scratch unpacking;
    Rows<Code> fields;
  };

  explicit CodeSource(const Kernels& kernels) : kernels_(kernels), unpacker_(kernels) {}

  /// The options are resolved. The frame and the picture must outlive the reading.
  void prepare(const Frame& frame, const picture::Picture& picture, const Options& options);
  void prepare(Scratch& scratch) const;

  /// If so, keep() must be called for all of the frame's rows before any is read.
  [[nodiscard]] bool keeps_frame() const { return kept_ != nullptr; }
  void keep(Interval rows, Scratch& scratch) const;

  /// Valid until the scratch is used again.
  Words row(Channel channel, int y, Interval samples, Scratch& scratch) const;

 private:
  /// The frame's row that stands for this row of the deinterlaced channel.
  [[nodiscard]] int field_row(Channel channel, int y) const;
  Words stored(Channel channel, int y, Interval samples, Scratch& scratch) const;
  [[nodiscard]] FieldRows rows_for_bob(Channel channel, int y, Interval samples, Scratch& scratch) const;
  [[nodiscard]] FieldRows rows_for_adaptive(Channel channel, int y, int first_sample) const;

  const Kernels& kernels_;
  Unpacker unpacker_;
  const Storage* storage_ = nullptr;
  Size size_;  ///< The frame's.
  Options options_;
  FieldWeights weights_{};
  KeptCodes* kept_ = nullptr;
  std::array<const KeptCodes*, most_earlier_frames> earlier_{};  ///< Null unless there are as many as are wanted.
};

}  // namespace yuvgpu::simd
