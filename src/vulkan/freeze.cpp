#include "vulkan/freeze.hpp"

#include <array>
#include <optional>

namespace yuvgpu::vulkan {
namespace {

/// The SPIR-V opcodes that matter here.
enum class Op : std::uint32_t {
  type_bool = 20,
  constant_true = 41,
  constant_false = 42,
  constant = 43,
  constant_composite = 44,
  spec_true = 48,
  spec_false = 49,
  spec_constant = 50,
  spec_composite = 51,
  spec_operation = 52,
  decorate = 71,
  negate = 126,
  add = 128,
  subtract = 130,
  multiply = 132,
  divide = 135,
  logical_or = 166,
  logical_and = 167,
  logical_not = 168,
  select = 169,
  equal = 170,
  not_equal = 171,
  greater = 173,
};

constexpr std::size_t header_words = 5;
constexpr std::uint32_t spec_id_decoration = 1;
constexpr unsigned length_shift = 16;  // An instruction's first word holds its length above its opcode.

using Words = std::span<const std::uint32_t>;

/// Empty for an operation that is left to the driver.
std::optional<std::int32_t> evaluate(Op operation, const std::vector<std::int32_t>& x) {
  switch (operation) {
    case Op::negate: return -x[0];
    case Op::add: return x[0] + x[1];
    case Op::subtract: return x[0] - x[1];
    case Op::multiply: return x[0] * x[1];
    case Op::divide: return x[1] != 0 ? x[0] / x[1] : 0;
    case Op::logical_or: return x[0] | x[1];
    case Op::logical_and: return x[0] & x[1];
    case Op::logical_not: return x[0] == 0;
    case Op::select: return x[0] != 0 ? x[1] : x[2];
    case Op::equal: return x[0] == x[1];
    case Op::not_equal: return x[0] != x[1];
    case Op::greater: return x[0] > x[1];
    default: return std::nullopt;
  }
}

/// Copies a module an instruction at a time. Decorations come before constants, and a constant before its uses.
class Freezer {
 public:
  Freezer(Words header, const std::map<std::uint32_t, std::int32_t>& values)
      : out(header.begin(), header.end()), values_(values) {}

  void take(Op op, Words operands) {
    if (!replace(op, operands)) emit(op, operands);
  }

  std::vector<std::uint32_t> out;

 private:
  /// False if the instruction stays as it is.
  bool replace(Op op, Words operands) {
    switch (op) {
      case Op::type_bool: bool_type_ = operands[0]; return false;
      case Op::decorate: return note_decoration(operands[0], operands.subspan(1));
      case Op::constant_true:
      case Op::spec_true: return define(operands, 1);
      case Op::constant_false:
      case Op::spec_false: return define(operands, 0);
      case Op::constant:
      case Op::spec_constant: return define(operands, static_cast<std::int32_t>(operands[2]));
      case Op::spec_composite:
        if (!values_of(operands.subspan(2))) return false;
        emit(Op::constant_composite, operands);
        return true;
      case Op::spec_operation: {
        const auto arguments = values_of(operands.subspan(3));
        const auto result = arguments ? evaluate(static_cast<Op>(operands[2]), *arguments) : std::nullopt;
        return result && define(operands, *result);
      }
      default: return false;
    }
  }

  bool note_decoration(std::uint32_t id, Words decoration) {
    if (decoration[0] != spec_id_decoration) return false;
    if (const auto given = values_.find(decoration[1]); given != values_.end()) known_[id] = given->second;
    return true;
  }

  /// The operands start with a type and an id. A value that was given for that id wins over this one.
  bool define(Words operands, std::int32_t otherwise) {
    const std::int32_t value = known_.try_emplace(operands[1], otherwise).first->second;
    if (operands[0] == bool_type_) {
      emit(value != 0 ? Op::constant_true : Op::constant_false, operands.first(2));
    } else {
      emit(Op::constant, std::array{operands[0], operands[1], static_cast<std::uint32_t>(value)});
    }
    return true;
  }

  /// Empty unless all are scalars that are known.
  [[nodiscard]] std::optional<std::vector<std::int32_t>> values_of(Words ids) const {
    std::vector<std::int32_t> found;
    for (const std::uint32_t id : ids) {
      if (!known_.contains(id)) return std::nullopt;
      found.push_back(known_.at(id));
    }
    return found;
  }

  void emit(Op op, Words operands) {
    out.push_back(static_cast<std::uint32_t>(operands.size() + 1) << length_shift | static_cast<std::uint32_t>(op));
    out.insert(out.end(), operands.begin(), operands.end());
  }

  const std::map<std::uint32_t, std::int32_t>& values_;
  std::map<std::uint32_t, std::int32_t> known_;  ///< By id. All of our scalars have 32 bits.
  std::uint32_t bool_type_ = 0;
};

}  // namespace

std::vector<std::uint32_t> freeze_constants(Words module, const std::map<std::uint32_t, std::int32_t>& values) {
  Freezer freezer(module.first(header_words), values);
  for (Words rest = module.subspan(header_words); !rest.empty();) {
    const std::size_t length = rest[0] >> length_shift;
    freezer.take(static_cast<Op>(rest[0] & ((1U << length_shift) - 1)), rest.subspan(1, length - 1));
    rest = rest.subspan(length);
  }
  return std::move(freezer.out);
}

}  // namespace yuvgpu::vulkan
