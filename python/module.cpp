#include <memory>
#include <yuvgpu/error.hpp>
#include <yuvgpu/version.hpp>

#include "bindings.hpp"
#include "io/container.hpp"

namespace yuvgpu::python {
namespace {

/// Makes a Python exception, and has it raised for each `Thrown`. A later one is tried before an earlier one.
template <class Thrown>
nb::handle bind_error(nb::module_& module, const std::string& name, nb::handle base, const char* doc) {
  const nb::handle type = PyErr_NewExceptionWithDoc(("yuvgpu." + name).c_str(), doc, base.ptr(), nullptr);
  if (!type) throw nb::python_error();
  module.attr(name.c_str()) = type;
  const auto translate = [](const std::exception_ptr& thrown, void* python_type) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Thrown& error) {
      PyErr_SetObject(static_cast<PyObject*>(python_type), lenient_str(error.what()).ptr());
    }
  };
  nb::register_exception_translator(translate, type.ptr());
  return type;
}

/// NumPy's from_dlpack() makes the view read-only, unless both it and the other library are recent.
nb::ndarray<nb::numpy> writable_view(const nb::ndarray<>& array) {
  auto kept = std::make_unique<nb::ndarray<>>(array);
  const nb::capsule owner(kept.get(), [](void* held) noexcept { delete static_cast<nb::ndarray<>*>(held); });
  std::ignore = kept.release();
  const std::vector<std::size_t> shape(array.shape_ptr(), array.shape_ptr() + array.ndim());
  return {array.data(), array.ndim(), shape.data(), owner, array.stride_ptr(), array.dtype()};
}

void bind(nb::module_& module) {
  // Converters that are still open when the interpreter ends are no leak worth a message.
  nb::set_leak_warnings(false);
  const nb::handle error = bind_error<Error>(module, "Error", PyExc_ValueError,
                                             "Bad input, or a device that failed. The message names the cause.");
  bind_error<io::MissingDecoder>(module, "MissingDecoder", error, "The module that decodes video cannot be loaded.");
  module.attr("version") = version();
  module.def("writable_view", writable_view, nb::arg().noconvert());
  bind_keywords(module);
  bind_frames(module);
  bind_jobs(module);
  bind_checks(module);
  bind_device(module);
  bind_files(module);
  bind_camera(module);
}

}  // namespace
}  // namespace yuvgpu::python

NB_MODULE(_native, module) { yuvgpu::python::bind(module); }
