// Python's keywords as options, and the table that says which there are.
#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "bindings.hpp"
#include "settings/input.hpp"

namespace yuvgpu::python {
namespace {

std::string text_of_object(nb::handle object) {
  const nb::object encoded = nb::steal(PyUnicode_AsEncodedString(nb::str(object).ptr(), "utf-8", "replace"));
  if (!encoded) throw nb::python_error();
  return string_of(nb::borrow<nb::bytes>(encoded));
}

/// Empty unless it is an int, a float, or one of NumPy's numbers or the like.
std::optional<double> number_in(nb::handle object) {
  if (PyBool_Check(object.ptr()) || PyNumber_Check(object.ptr()) == 0) return std::nullopt;
  const double number = PyFloat_AsDouble(object.ptr());
  if (PyErr_Occurred() == nullptr) return number;
  PyErr_Clear();
  return std::nullopt;
}

bool has_items(nb::handle object) {
  if (PyBytes_Check(object.ptr()) || PySequence_Check(object.ptr()) == 0) return false;
  if (PySequence_Size(object.ptr()) >= 0) return true;
  PyErr_Clear();  // An array with no axes has no length.
  return false;
}

/// Numbers, or text if any item is not a number, as in size=("640", "480").
options::Value value_of_items(nb::handle items, const options::Row& row) {
  options::Numbers numbers;
  for (const nb::handle item : items) {
    if (const auto number = number_in(item)) numbers.push_back(*number);
  }
  if (numbers.size() == nb::len(items)) return numbers;
  std::string text;
  for (const nb::handle item : items) append_item(text, text_of_object(item), row.type.kind == "size" ? "x" : ",");
  return text;
}

/// NumPy's types and PyTorch's stand for their names.
std::string name_of_dtype(nb::handle object) {
  const std::string text = text_of_object(nb::getattr(object, "__name__", object));
  return text.starts_with("torch.") ? text.substr(text.find('.') + 1) : text;
}

options::Value value_of(nb::handle object, const options::Row& row) {
  if (row.is_switch()) {
    const int truth = PyObject_IsTrue(object.ptr());
    if (truth < 0) throw nb::python_error();
    return truth != 0;
  }
  if (PyUnicode_Check(object.ptr())) return text_of_object(object);
  if (row.id == option::dtype) return name_of_dtype(object);
  if (has_items(object)) return value_of_items(object, row);
  // A tensor of PyTorch is no sequence to Python.
  if (nb::hasattr(object, "tolist")) {
    if (const nb::object list = object.attr("tolist")(); has_items(list)) return value_of_items(list, row);
  }
  if (const auto number = number_in(object)) return options::Numbers{*number};
  return text_of_object(object);
}

const options::Row& row_named(std::string_view keyword) {
  // `from` is a word of Python's own, so its keyword ends in an underscore.
  if (keyword.ends_with('_')) keyword.remove_suffix(1);
  const options::Row* row = options::find_row(keyword);
  if (row == nullptr) refuse("unknown option '{}'", printable(keyword));
  return *row;
}

/// None stands for a keyword that was left out.
Given given_by(const nb::dict& keywords) {
  Given given(options::Spelling::keywords());
  for (const auto [keyword, object] : keywords) {
    if (object.is_none()) continue;
    const options::Row& row = row_named(nb::cast<std::string_view>(keyword));
    given.set(row.id, value_of(object, row));
  }
  return given;
}

/// The format's name, the size, the strides, and the stored height.
auto layout_keywords(const Given& given) {
  const std::optional<Size> size = given.get(option::size);
  const Padding padding = settings::padding_of(given);
  const std::vector<std::size_t> strides(padding.strides.begin(), std::ranges::find(padding.strides, 0U));
  return std::tuple(given.get(option::format), size ? std::optional(pair_of(*size)) : std::nullopt, strides,
                    padding.stored_height);
}

auto selection_keywords(const Given& given) {
  return std::tuple(given.get(option::offset), given.get(option::frame_header), given.get(option::frame_bytes),
                    given.get(option::start), given.get(option::frames));
}

nb::list table_rows() {
  nb::list rows;
  for (const options::Row& row : options::table()) {
    std::vector<std::string_view> functions;
    for (std::size_t place = 0; place < options::function_names.size(); ++place) {
      if ((row.functions >> place & 1U) != 0) functions.push_back(options::function_names[place]);
    }
    rows.append(nb::make_tuple(row.name, row.type.kind, row.type.choices, row.usual, functions, row.help));
  }
  return rows;
}

}  // namespace

void bind_keywords(nb::module_& module) {
  nb::class_<Given>(module, "Keywords")
      .def("__init__", [](Given* place, const nb::dict& keywords) { new (place) Given(given_by(keywords)); })
      .def("__contains__",
           [](const Given& given, std::string_view keyword) { return given.has(row_named(keyword).id); })
      .def("layout", layout_keywords)
      .def("selection", selection_keywords)
      .def("skip", [](const Given& given) { return given.value(option::skip); })
      .def("is_at_field_rate", [](const Given& given) { return given.value(option::field_rate); })
      .def("rgb_format", [](const Given& given) -> std::optional<std::string_view> {
        const auto format = given.has(option::from) ? given.get(option::from) : given.get(option::to);
        if (!format) return std::nullopt;
        return name(*format);
      });
  module.def("option_table", table_rows);
}

}  // namespace yuvgpu::python
