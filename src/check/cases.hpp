#pragma once

#include <string>
#include <vector>
#include <yuvgpu/layout.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

// What the self-test converts.
namespace yuvgpu::check {

struct Trial {
  FrameLayout layout;
  Options options{};
  RgbFormat to = RgbFormat::rgba8;
};

enum class Input {
  noise,
  noise_in_dmabuf,
  rgb_noise,  ///< For the other direction: `to` is then the format of the source.
  triples,    ///< Trial n of the case holds the nth part of all 2^24 Y, U, V triples.
};

struct Case {
  std::string name;
  std::vector<Trial> trials;
  Input input = Input::noise;
};

std::vector<Case> selftest_cases(bool quick);

/// Any colour is as likely as any other. Half floats also go a little below 0 and above 1.
RgbImage rgb_noise(RgbFormat format, Size size, unsigned seed);

/// A layout with odd amounts of padding wherever the format allows them.
FrameLayout awkward_layout(Format format, Size size);

/// "67x35 YUV420M, strides 72,41,43, bt601, limited, ..."
std::string describe(const Trial& trial);

}  // namespace yuvgpu::check
