#include "tools/common/frame_output.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"

namespace yuvgpu::io {
namespace {

struct FrameNumber {
  std::size_t length;  ///< In the name.
  std::size_t digits;  ///< The least that are written.
};

/// Empty unless the text starts with %d or %0Nd. So the %20d of "my%20dog.png" is not a number.
std::optional<FrameNumber> frame_number_at(std::string_view text) {
  if (text.starts_with("%d")) return FrameNumber{2, 0};
  if (!text.starts_with("%0")) return std::nullopt;
  constexpr std::size_t longest_width = 2;
  const std::size_t width_length = text.substr(2).find('d');
  if (width_length == 0 || width_length > longest_width) return std::nullopt;
  const auto digits = whole_number<std::size_t>(text.substr(2, width_length));
  if (!digits) return std::nullopt;
  return FrameNumber{width_length + 3, *digits};
}

}  // namespace

NamePattern::NamePattern(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    if (const auto number = frame_number_at(rest)) {
      if (digits_) refuse("the name '{}' has more than one frame number", text);
      digits_ = number->digits;
      rest.remove_prefix(number->length);
    } else {
      std::string& literal = digits_ ? after_ : before_;
      literal += rest.front();
      rest.remove_prefix(rest.starts_with("%%") ? 2 : 1);
    }
  }
  if (!digits_) before_ = text;
}

std::string NamePattern::name(std::size_t number) const {
  if (!digits_) return before_;
  const std::string text = std::to_string(number);
  return before_ + std::string(*digits_ - std::min(*digits_, text.size()), '0') + text + after_;
}

std::optional<std::size_t> NamePattern::number_in(std::string_view candidate) const {
  if (candidate.size() <= before_.size() + after_.size()) return std::nullopt;
  const auto number =
      whole_number<std::size_t>(candidate.substr(before_.size(), candidate.size() - before_.size() - after_.size()));
  return number && name(*number) == candidate ? number : std::nullopt;
}

FrameOutput::FrameOutput(const std::string& name, std::vector<std::string> inputs)
    : names_(name), inputs_(std::move(inputs)), file_(names_.name(0)) {
  if (!numbered()) check_not_input(name, inputs_);
}

std::string FrameOutput::path_of(std::size_t number) const {
  std::string path = names_.name(number);
  check_not_input(path, inputs_);
  return path;
}

void FrameOutput::write(std::size_t number, std::initializer_list<Bytes> frame) {
  if (numbered()) file_ = OutputFile(path_of(number));
  file_.write(frame);
  if (numbered()) file_.close();
}

void FrameOutput::close() { file_.close(); }

}  // namespace yuvgpu::io
