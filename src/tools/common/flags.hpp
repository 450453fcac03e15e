#pragma once

#include <yuvgpu/headless.hpp>
#include <yuvgpu/names.hpp>

#include "io/frame_reader.hpp"
#include "options/given.hpp"
#include "settings/settings.hpp"
#include "tools/common/syntax.hpp"

// The table of options as flags, and what was typed for them as options.
namespace yuvgpu::cli {

using options::Group;
using settings::Purpose;
using settings::Settings;

/// `help` takes the place of the table's. A switch that is on by default gives the flag that turns it off.
Flag flag_of(options::Id id, std::string_view help = "");

/// The flags of these groups, one group after another.
Flags flags_in(std::initializer_list<Group> groups);

/// The format and the size, for a command that cannot do without them.
Flags required_format_flags();

/// A flag that takes one of these words, which its help lists.
Flag choice_flag(std::string name, std::string help, std::vector<std::string> choices);

/// The index of the word that was given for a choice_flag(), or of the first if none was.
std::size_t get_choice(const Arguments& arguments, const Flag& flag);

/// Those of the flags that are in the table.
options::Given given_in(const Arguments& arguments);

/// With the operands as its paths. Doubts and notes go to standard error.
io::InputOptions input_options(const Arguments& arguments);

HeadlessOptions headless_options(const Arguments& arguments);

/// A picture if the name is an image file's, and else samples.
Purpose purpose_of_file(std::string_view path, Purpose if_image = Purpose::picture);

/// Says what the source states that these settings leave undone.
void warn_about(const Settings& settings, const Description& source, bool quiet);

}  // namespace yuvgpu::cli
