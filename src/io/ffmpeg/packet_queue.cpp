#include "io/ffmpeg/packet_queue.hpp"

namespace yuvgpu::ffmpeg_module {
namespace {

constexpr std::size_t most_bytes_ahead = std::size_t{256} << 20U;

std::size_t memory_of(const Packet& packet) {
  constexpr std::size_t overhead = 1024;
  return static_cast<std::size_t>(packet.data->size) + overhead;
}

}  // namespace

const Packet* PacketQueue::peek(std::size_t index) {
  while (ahead_.size() <= index) {
    std::optional<Packet> packet = bytes_ahead_ < most_bytes_ahead ? demuxer_.read() : std::nullopt;
    if (!packet) return nullptr;
    bytes_ahead_ += memory_of(*packet);
    ahead_.push_back(std::move(*packet));
  }
  return &ahead_[index];
}

std::optional<Packet> PacketQueue::pop() {
  if (peek(0) == nullptr) return std::nullopt;
  Packet packet = std::move(ahead_.front());
  ahead_.pop_front();
  bytes_ahead_ -= memory_of(packet);
  // Its messages may hold for later frames, even if it is dropped.
  yuvgpu_ffmpeg_file_add_packet(demuxer_.stated(), packet.data.get());
  return packet;
}

void PacketQueue::drop(std::size_t count) {
  for (; count > 0; --count) pop();
}

std::size_t PacketQueue::drop_until_key() {
  for (std::size_t index = 0; peek(index) != nullptr; ++index) {
    if (!peek(index)->is_key && (peek(index)->data->flags & AV_PKT_FLAG_KEY) == 0) continue;
    drop(index);
    return index;
  }
  return 0;
}

bool PacketQueue::has_key_within(std::size_t packets) {
  for (std::size_t index = 0; index < packets && peek(index) != nullptr; ++index) {
    if (peek(index)->is_key) return true;
  }
  return false;
}

PacketQueue::Skipped PacketQueue::skip(std::size_t frames) {
  const std::optional<std::size_t> by_index = ahead_.empty() ? demuxer_.skip_by_index(frames) : 0;
  if (!by_index) return {.landing = std::nullopt, .is_lost = true};
  const std::optional<Landing> landing = drop_by_counting(*by_index, frames);
  return {.landing = landing, .is_lost = !landing && *by_index > 0};
}

std::optional<PacketQueue::Landing> PacketQueue::drop_by_counting(std::size_t frames_passed, std::size_t frames) {
  std::optional<Landing> landing;
  std::optional<std::size_t> earlier_key;
  bool headers_have_changed = false;
  for (std::size_t index = 0; frames_passed <= frames && peek(index) != nullptr; ++index) {
    const Packet& packet = *peek(index);
    if (!packet.complaint.empty() || packet.is_cut_short) break;  // Decoding goes through it, and names it.
    const bool can_start_here = packet.is_exact_key && (packet.has_all_headers || !headers_have_changed);
    const bool leaves_room = frames_passed + most_leading_frames <= frames;
    if (can_start_here && (packet.is_closed_key || (earlier_key && leaves_room))) {
      const std::size_t unneeded = packet.is_closed_key ? index : *earlier_key;
      landing = {packet.serial, frames_passed, packet.is_closed_key};
      drop(unneeded);
      index -= unneeded;
    }
    if (can_start_here) earlier_key = index;
    headers_have_changed |= packet.changes_headers;
    if (!packet.frames) break;
    frames_passed += static_cast<std::size_t>(*packet.frames);
  }
  return landing;
}

}  // namespace yuvgpu::ffmpeg_module
