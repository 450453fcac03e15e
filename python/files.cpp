// The tool's readers, and its search for a dump's layout.
#include <algorithm>
#include <utility>

#include "base/numbers.hpp"
#include "bindings.hpp"
#include "held_frame.hpp"
#include "identify/identify.hpp"
#include "io/frame_reader.hpp"
#include "io/interrupt.hpp"
#include "owned_by_process.hpp"
#include "settings/input.hpp"

namespace yuvgpu::python {
namespace {

/// Collects what a reader has to say while the GIL is released.
struct Messages {
  std::vector<std::string> lines;
};

HeldFrame numbered_copy(const Frame& frame) {
  return HeldFrame::copy_of(frame, to_size(frame.description().sequence.value_or(0)));
}

class FileReader {
 public:
  FileReader(io::InputOptions input, Messages& messages, bool is_quiet)
      : reader_(with_listeners(std::move(input), messages, is_quiet)) {}

  /// The next selected frame, after any that the deinterlacer should see first. Empty at the end.
  std::vector<HeldFrame> next() {
    const std::optional<Frame> frame = reader_.next();
    std::vector<HeldFrame> frames;
    if (!frame) return frames;
    for (const KeptFrame& passed : reader_.passed_frames()) frames.push_back(numbered_copy(passed.frame()));
    frames.push_back(numbered_copy(*frame));
    return frames;
  }

 private:
  static io::InputOptions with_listeners(io::InputOptions input, Messages& messages, bool is_quiet) {
    input.on_doubt = [&messages](const std::string& line) { messages.lines.push_back(line); };
    if (!is_quiet) input.on_note = input.on_doubt;
    return input;
  }

  io::FrameReader reader_;
};

using Reader = OwnedByProcess<FileReader>;

void open_reader(Reader* place, const std::vector<nb::bytes>& paths, const Given& given, const nb::bytes& module_folder,
                 Messages& messages) {
  io::InputOptions input = settings::input_options(given);
  for (const nb::bytes& path : paths) input.paths.push_back(string_of(path));
  input.module_folder = string_of(module_folder);
  input.keeps_passed_frames = true;
  const nb::gil_scoped_release unlocked;
  new (place) Reader(std::in_place, std::move(input), messages, given.value(option::quiet));
}

nb::list take_lines(Messages& messages) {
  nb::list lines;
  for (const std::string& line : std::exchange(messages.lines, {})) lines.append(lenient_str(line));
  return lines;
}

/// Throws if a handler does, as that of Ctrl-C does.
void run_signal_handlers() {
  const nb::gil_scoped_acquire locked;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

nb::list identify_dump(const InBytes& dump, const Given& given) {
  const io::InputOptions input = settings::input_options(given);
  const Bytes head = bytes_of(dump).first(std::min(dump.size(), identify::most_head_bytes));
  identify::Findings findings;
  {
    const nb::gil_scoped_release unlocked;
    findings = identify::identify({head, dump.size(), {input.format, input.size}});
  }
  nb::list guesses;
  for (const identify::Reading& reading : findings.readings) {
    nb::dict keywords;
    for (const auto& [id, value] : reading.option_values()) keywords[given.spelling()(id).c_str()] = value;
    const FrameLayout& layout = reading.layout;
    guesses.append(nb::make_tuple(info(layout.format()).name, pair_of(layout.size()), reading.frames,
                                  reading.confidence, findings.looks_like_rgb, keywords));
  }
  return guesses;
}

}  // namespace

void bind_files(nb::module_& module) {
  io::call_while_waiting(run_signal_handlers);
  nb::class_<Messages>(module, "Messages").def(nb::init<>()).def("take", take_lines);
  const nb::keep_alive<1, 5> reader_keeps_messages;
  nb::class_<Reader>(module, "Reader")
      .def("__init__", open_reader, reader_keeps_messages)
      .def(
          "next", [](Reader& reader) { return reader->next(); }, Unlocked());
  module.def("identify", identify_dump);
}

}  // namespace yuvgpu::python
