#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <list>
#include <yuvgpu/rgb.hpp>

#include "format/samples.hpp"

// Frames and pictures whose rows each touch a page that can be neither read nor written.
namespace yuvgpu::test {

/// Which end of each row lies against such a page.
enum class Edge { start, end };

/// Rows of one length, with a guard page between each two. The other bytes of their pages hold a canary.
class GuardedRows {
 public:
  GuardedRows(std::size_t row_bytes, std::size_t rows, Edge edge)
      : row_bytes_(row_bytes),
        rows_(rows),
        open_bytes_(round_up(row_bytes, page())),
        offset_(page() + (edge == Edge::end ? open_bytes_ - row_bytes : 0)) {
    void* mapped = ::mmap(nullptr, length(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();
    memory_ = static_cast<std::uint8_t*>(mapped);
    for (std::size_t row = 0; row < rows; ++row) {
      if (::mprotect(pages_of(row).data(), open_bytes_, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
      std::ranges::fill(pages_of(row), canary);
    }
  }
  GuardedRows(const GuardedRows&) = delete;
  GuardedRows& operator=(const GuardedRows&) = delete;
  ~GuardedRows() { ::munmap(memory_, length()); }

  [[nodiscard]] std::size_t stride() const { return open_bytes_ + page(); }

  /// From the start of the first row to the end of the last.
  [[nodiscard]] MutableBytes bytes() const { return {memory_ + offset_, (rows_ - 1) * stride() + row_bytes_}; }

  [[nodiscard]] bool canaries_are_whole() const {
    const std::size_t before = offset_ - page();
    for (std::size_t row = 0; row < rows_; ++row) {
      const MutableBytes spare = before != 0 ? pages_of(row).first(before) : pages_of(row).subspan(row_bytes_);
      if (std::ranges::count(spare, canary) != std::ssize(spare)) return false;
    }
    return true;
  }

 private:
  static constexpr std::uint8_t canary = 0xa7;
  static std::size_t page() { return to_size(::sysconf(_SC_PAGESIZE)); }
  [[nodiscard]] std::size_t length() const { return page() + rows_ * stride(); }
  [[nodiscard]] MutableBytes pages_of(std::size_t row) const {
    return {memory_ + page() + row * stride(), open_bytes_};
  }

  std::size_t row_bytes_;
  std::size_t rows_;
  std::size_t open_bytes_;
  std::size_t offset_;
  std::uint8_t* memory_ = nullptr;
};

class GuardedRgb {
 public:
  GuardedRgb(RgbFormat format, Size size, Edge edge)
      : rows(to_size(size.width) * bytes_per_pixel(format), to_size(size.height), edge),
        view(format, size, rows.bytes(), rows.stride()) {}

  GuardedRows rows;
  MutableRgbView view;
};

/// Each plane is a buffer of its own. A tiled plane has no gaps, so it is guarded as a whole.
class GuardedFrame {
 public:
  GuardedFrame(Format format, Size size, Edge edge, bool bottom_up) : layout_(format, size) {
    const Storage& storage = storage_of(format);
    const bool is_m420 = storage.arrangement == Arrangement::m420;
    const FrameLayout tight(format, size, {.separate_buffers = !is_m420});
    std::vector<PlaneLayout> planes;
    for (int plane = 0; plane < tight.buffer_count(); ++plane) {
      const PlaneRows rows = plane_rows(tight, plane);
      if (storage.tiled()) {
        memory_.emplace_back(tight.required_bytes(plane), 1, edge);
      } else if (is_m420) {
        memory_.emplace_back(rows.stride, tight.required_bytes() / rows.stride, edge);
      } else {
        memory_.emplace_back(rows.row_bytes, to_size(rows.rows), edge);
      }
      planes.push_back({plane, 0, storage.tiled() ? rows.stride : memory_.back().stride()});
      buffers_.push_back(memory_.back().bytes());
    }
    layout_ = FrameLayout::from_planes(format, size, planes);
    if (bottom_up && !storage.tiled() && !is_m420) layout_ = layout_.as_bottom_up();
  }

  [[nodiscard]] MutableFrame writable() const { return {layout_, buffers_}; }
  [[nodiscard]] Frame frame() const { return writable().frame(); }
  [[nodiscard]] bool canaries_are_whole() const {
    return std::ranges::all_of(memory_, &GuardedRows::canaries_are_whole);
  }

  /// Calls visit(bytes) for each row of each plane.
  template <class Visit>
  void visit_rows(Visit visit) const {
    for (int plane = 0; plane < layout_.plane_count(); ++plane) {
      const PlaneRows rows = plane_rows(layout_, plane);
      for (int row = 0; row < rows.rows; ++row)
        visit(buffers_[to_size(rows.buffer)].subspan(rows.row_offset(row), rows.row_bytes));
    }
  }

 private:
  std::list<GuardedRows> memory_;
  std::vector<MutableBytes> buffers_;
  FrameLayout layout_;
};

}  // namespace yuvgpu::test
