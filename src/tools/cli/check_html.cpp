// One page, with its pictures inside it and no scripts.
#include <fmt/ranges.h>

#include "tools/cli/check_report.hpp"
#include "tools/cli/markup.hpp"

namespace yuvgpu::cli {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>yuvgpu check</title>
<style>
:root { color-scheme: light dark; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 80rem; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
table { border-collapse: collapse; }
th, td { padding: 0.15rem 0.7rem; text-align: left; border-bottom: 1px solid #8884; overflow-wrap: break-word; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.pass { color: #1a8a3a; }
.fail { color: #d93025; font-weight: bold; }
section { margin-top: 2.5rem; }
pre { white-space: pre-wrap; font: inherit; }
.pictures { display: flex; flex-wrap: wrap; gap: 0.8rem; }
figure { margin: 0; flex: 1 1 18rem; min-width: 0; overflow: auto; }
img { display: block; width: 100%; background: repeating-conic-gradient(#999 0 25%, #ccc 0 50%) 0 0 / 16px 16px; }
.small img { image-rendering: pixelated; }
input:checked ~ .pictures figure { flex-basis: 100%; }
input:checked ~ .pictures img { width: var(--width); image-rendering: pixelated; }
</style>
)";

std::string base64(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::size_t count = std::min<std::size_t>(bytes.size() - first, 3);
    unsigned bits = 0;
    for (std::size_t byte = 0; byte < 3; ++byte) bits = bits << 8U | (byte < count ? bytes[first + byte] : 0U);
    for (std::size_t letter = 0; letter < 4; ++letter)
      text += letter <= count ? letters[bits >> (18 - 6 * letter) & 63U] : '=';
  }
  return text;
}

std::string figure(std::string_view caption, std::span<const std::uint8_t> png) {
  return fmt::format(
      "<figure><figcaption>{0}</figcaption><img alt=\"{0}\" src=\"data:image/png;base64,{1}\"></figure>\n", caption,
      base64(png));
}

std::string table_row(const CheckReport& report, std::size_t index) {
  const auto number = [&](double value) { return report.obstacle ? "" : fmt::format("{:.2f}", value); };
  std::string name = escaped(report.name);
  if (!report.passes()) name = fmt::format("<a href=\"#clip-{}\">{}</a>", index, name);
  return fmt::format(
      "<tr><td>{0}<td class=\"{1}\">{1}<td class=\"number\">{2}<td class=\"number\">{3}<td "
      "class=\"number\">{4}<td>{5}<td>{6}\n",
      name, report.passes() ? "pass" : "fail", report.result.frames, number(report.result.max_error),
      number(report.result.psnr), fmt::join(report.causes(), " "), report.result.worst.variant);
}

std::string failure_section(const CheckReport& report, std::size_t index) {
  std::string text = fmt::format("<section id=\"clip-{}\">\n<h2>{}</h2>\n", index, escaped(report.name));
  if (!report.capture.empty()) text += fmt::format("<p>Against <code>{}</code></p>\n", escaped(report.capture));
  text += fmt::format("<pre>{}</pre>\n", escaped(in_words(report)));
  if (const auto& pictures = report.pictures) {
    constexpr int widest_small_picture = 400;
    const bool is_small = pictures->size.width <= widest_small_picture;
    text +=
        fmt::format("<input type=\"checkbox\" id=\"enlarge-{0}\"><label for=\"enlarge-{0}\">Enlarge</label>\n", index);
    text += fmt::format("<div class=\"pictures{}\" style=\"--width: {}px\">\n", is_small ? " small" : "",
                        pictures->size.width * (is_small ? 4 : 1));
    text += figure(fmt::format("Expected, frame {}", report.result.worst.number), pictures->expected);
    text += figure("Actual", pictures->actual) + figure("Difference", pictures->difference) + "</div>\n";
  }
  return text + "</section>\n";
}

}  // namespace

std::string to_html(std::span<const CheckReport> reports) {
  std::string text = fmt::format("{}<h1>yuvgpu check: {}</h1>\n", page_head, tally_of(reports));
  text += "<table>\n<tr><th>clip<th>result<th>frames<th>largest error<th>PSNR, dB<th>causes<th>allowed\n";
  for (std::size_t index = 0; index < reports.size(); ++index) text += table_row(reports[index], index);
  text +=
      "</table>\n<p>Errors are in codes. In a picture of the difference, black to blue is within the tolerance. Red is "
      "just "
      "beyond it, yellow 16 codes beyond, and white 64.</p>\n";
  for (std::size_t index = 0; index < reports.size(); ++index) {
    if (!reports[index].passes()) text += failure_section(reports[index], index);
  }
  return text + "</html>\n";
}

}  // namespace yuvgpu::cli
