#include "io/images/boxes.hpp"

#include <yuvgpu/detail/track_header.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

namespace yuvgpu::image_module {
namespace {

using Box = yuvgpu_detail_extent;

class HeaderReader {
 public:
  explicit HeaderReader(std::span<const std::uint8_t> file) : file_(file) {}

  ImageHeader read() {
    const Box whole_file{0, std::ssize(file_)};
    ImageHeader header;
    if (const auto meta = find(whole_file, 0, {"meta"})) {
      read_properties(*meta, header);
      read_references(*meta, header);
    }
    if (const auto movie = find(whole_file, 0, {"moov"})) read_tracks(*movie, header);
    return header;
  }

 private:
  static constexpr int version_and_flags = 4;

  static int read_at(void* self, std::int64_t position, std::uint8_t* bytes, int count) {
    const std::span<const std::uint8_t> file = static_cast<const HeaderReader*>(self)->file_;
    if (position + count > std::ssize(file)) return 0;
    std::copy_n(file.begin() + position, count, bytes);
    return 1;
  }

  std::uint64_t number_at(std::int64_t position, int bytes) {
    return yuvgpu_detail_number_at(&reader_, position, bytes);
  }

  /// Follows a path of nested boxes, which starts `skipped` bytes into `box`.
  std::optional<Box> find(Box box, int skipped, std::initializer_list<const char*> path) {
    for (const char* name : path) {
      if (yuvgpu_detail_enter_box(&reader_, &box, skipped, name) == 0) return std::nullopt;
      skipped = 0;
    }
    return box;
  }

  std::vector<Box> find_all(Box parent, const char* name) {
    std::vector<Box> found;
    for (Box box{}; yuvgpu_detail_next_box(&reader_, &parent, name, &box) != 0;) found.push_back(box);
    return found;
  }

  void read_properties(Box meta, ImageHeader& header) {
    const std::optional<Box> properties = find(meta, version_and_flags, {"iprp", "ipco"});
    if (!properties) return;
    if (const auto light = find(*properties, 0, {"clli"}))
      header.content_peak = static_cast<double>(number_at(light->start, 2));
    for (const Box colours : find_all(*properties, "colr")) {
      const bool has_codes = number_at(colours.start, 4) == yuvgpu_detail_box_type("nclx");
      if (!has_codes || header.colours) continue;
      const auto code_at = [&](int offset) { return static_cast<int>(number_at(colours.start + offset, 2)); };
      header.colours = {code_at(4), code_at(6), code_at(8), number_at(colours.start + 10, 1) >= 0x80};
    }
    if (const auto setup = find(*properties, 0, {"hvcC"})) {
      constexpr int chroma_format_offset = 16;
      const std::uint64_t chroma_format = number_at(setup->start + chroma_format_offset, 1) & 3U;
      header.is_subsampled = chroma_format == 1 || chroma_format == 2;
    }
  }

  /// A reference has the ID of the item that it is from, a count of two bytes, and the IDs that it is to.
  std::vector<std::uint64_t> targets_of(Box reference, int id_bytes) {
    std::vector<std::uint64_t> targets;
    std::int64_t position = reference.start + id_bytes + 2;
    for (; position + id_bytes <= reference.end && reader_.has_failed == 0; position += id_bytes)
      targets.push_back(number_at(position, id_bytes));
    return targets;
  }

  void read_references(Box meta, ImageHeader& header) {
    std::optional<Box> references = find(meta, version_and_flags, {"iref"});
    if (!references) return;
    const int id_bytes = number_at(references->start, 1) == 0 ? 2 : 4;
    references->start += version_and_flags;

    // A gain map is derived from two images too, in any order, but they are not tiles.
    const std::optional<Box> primary = find(meta, version_and_flags, {"pitm"});
    if (!primary) return;
    const std::uint64_t primary_id =
        number_at(primary->start + version_and_flags, number_at(primary->start, 1) == 0 ? 2 : 4);
    std::vector<std::uint64_t> tiles;
    for (const Box derived : find_all(*references, "dimg")) {
      if (number_at(derived.start, id_bytes) == primary_id) tiles = targets_of(derived, id_bytes);
    }
    header.lists_tiles_out_of_order = !std::ranges::is_sorted(tiles);
    for (const Box auxiliary : find_all(*references, "auxl")) {
      const std::vector<std::uint64_t> owners = targets_of(auxiliary, id_bytes);
      if (std::ranges::find_first_of(owners, tiles) != owners.end()) header.has_auxiliary_tiles = true;
    }
  }

  void read_tracks(Box movie, ImageHeader& header) {
    constexpr int stsd_header_bytes = 8;
    constexpr int sample_entry_bytes = 78;
    for (const Box track : find_all(movie, "trak")) {
      const bool is_auxiliary = find(track, 0, {"tref", "auxl"}).has_value();
      if (!is_auxiliary || ++header.auxiliary_tracks > 1) continue;
      std::optional<Box> box = find(track, 0, {"mdia", "minf", "stbl", "stsd"});
      if (box) box = find(*box, stsd_header_bytes, {"av01"});
      if (box) box = find(*box, sample_entry_bytes, {"auxi"});
      if (!box) continue;  // Early encoders wrote alpha tracks without saying what they are.
      const std::string_view purpose(reinterpret_cast<const char*>(file_.data()) + box->start,
                                     static_cast<std::size_t>(box->end - box->start));
      header.first_auxiliary_track_is_alpha =
          purpose.find(":alpha") != std::string_view::npos || purpose.find(":auxid:1") != std::string_view::npos;
    }
  }

  std::span<const std::uint8_t> file_;
  yuvgpu_detail_reader reader_{this, read_at, yuvgpu_detail_most_reads, 0};
};

}  // namespace

ImageHeader read_image_header(std::span<const std::uint8_t> file) { return HeaderReader(file).read(); }

}  // namespace yuvgpu::image_module
