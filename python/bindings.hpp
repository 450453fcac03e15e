#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <yuvgpu/frame.hpp>

#include "options/given.hpp"

// What the extension's files share. yuvgpu/_native.pyi lists what they bind.
namespace yuvgpu::python {

namespace nb = nanobind;

using InBytes = nb::ndarray<const std::uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using OutBytes = nb::ndarray<std::uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Pair = std::pair<int, int>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;
using options::Given;

inline Bytes bytes_of(const InBytes& array) { return {array.data(), array.size()}; }
inline std::span<std::uint8_t> writable(const OutBytes& array) { return {array.data(), array.size()}; }
inline Pair pair_of(Size size) { return {size.width, size.height}; }
inline Size size_of(Pair pair) { return {pair.first, pair.second}; }

/// Messages name files, whose names need not be UTF-8.
inline nb::str lenient_str(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

inline std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

void bind_keywords(nb::module_& module);
void bind_frames(nb::module_& module);
void bind_jobs(nb::module_& module);
void bind_checks(nb::module_& module);
void bind_device(nb::module_& module);
void bind_files(nb::module_& module);
void bind_camera(nb::module_& module);

}  // namespace yuvgpu::python
