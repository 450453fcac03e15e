#include "tools/cli/sheet.hpp"

#include <stb_easy_font.h>

#include <yuvgpu/yuvgpu.hpp>

#include "base/numbers.hpp"

namespace yuvgpu::cli {
namespace {

constexpr Size room{560, 360};
constexpr int gap = 16;
constexpr int text_scale = 2;
constexpr int line_height = 12 * text_scale;
constexpr int label_lines = 3;
constexpr int most_columns = 3;
constexpr Rgba background{0.12, 0.12, 0.13, 1};
constexpr Rgba ink{0.93, 0.93, 0.93, 1};

void fill(RgbImage& image, Rect area, const Rgba& colour) {
  for (int y = area.y; y < std::min(area.y + area.height, image.size().height); ++y) {
    for (int x = area.x; x < std::min(area.x + area.width, image.size().width); ++x) image.set(x, y, colour);
  }
}

void draw_text(RgbImage& image, Point corner, std::string text) {
  // The font gives rectangles, as four corners each.
  struct Corner {
    float x, y, z;
    std::uint32_t colour;
  };
  std::vector<std::array<Corner, 4>> strokes(20 * text.size());
  const int count = stb_easy_font_print(0, 0, text.data(), nullptr, strokes.data(),
                                        static_cast<int>(strokes.size() * sizeof strokes[0]));
  const auto pixels = [](float units) { return text_scale * static_cast<int>(units); };
  for (const auto& [first, second, opposite, last] : std::span(strokes).first(to_size(count)))
    fill(image,
         {corner.x + pixels(first.x), corner.y + pixels(first.y), pixels(opposite.x - first.x),
          pixels(opposite.y - first.y)},
         ink);
}

std::string label_of(const identify::Reading& reading, std::size_t rank) {
  const std::vector<std::string> words = reading.arguments();
  std::string label = fmt::format("{}. {} {} ({:.0f}%)\n", rank, words[1], words[3], 100 * reading.confidence);
  for (std::size_t i = 4; i < words.size(); i += 2) label += words[i] + " " + words[i + 1] + (i == 4 ? "\n" : " ");
  return label;
}

Size fitted(Size picture) {
  const double scale = std::min(1.0 * room.width / picture.width, 1.0 * room.height / picture.height);
  return {std::max(static_cast<int>(scale * picture.width), 1), std::max(static_cast<int>(scale * picture.height), 1)};
}

}  // namespace

RgbImage draw_sheet(Bytes head, std::span<const identify::Reading> readings) {
  constexpr Size cell{room.width + gap, room.height + label_lines * line_height + gap};
  const int count = static_cast<int>(readings.size());
  const int columns = count == 4 ? 2 : std::min(count, most_columns);
  RgbImage sheet(RgbFormat::rgb8, {gap + columns * cell.width, gap + divide_up(count, columns) * cell.height});
  fill(sheet, {0, 0, sheet.size().width, sheet.size().height}, background);
  Headless converter = open_headless();
  for (int i = 0; i < count; ++i) {
    const FrameLayout& layout = readings[to_size(i)].layout;
    std::vector<std::uint8_t> bytes(layout.stored_bytes());
    std::copy_n(head.begin(), std::min(head.size(), bytes.size()), bytes.begin());
    const RgbImage picture = converter.convert(Frame(layout, bytes), {.scale = fitted(layout.size())});
    const Point corner{gap + i % columns * cell.width, gap + i / columns * cell.height};
    for (int y = 0; y < picture.size().height; ++y) {
      for (int x = 0; x < picture.size().width; ++x) sheet.set(corner.x + x, corner.y + y, picture.at(x, y));
    }
    draw_text(sheet, {corner.x, corner.y + picture.size().height + gap / 2},
              label_of(readings[to_size(i)], to_size(i + 1)));
  }
  return sheet;
}

}  // namespace yuvgpu::cli
