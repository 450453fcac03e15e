#pragma once

#include <vulkan/vulkan_core.h>

#include <string>
#include <vector>

namespace yuvgpu::test {

/// Stands between us and the Vulkan driver, to count calls and to make it misbehave. One lives at a time.
struct Interposer {
  Interposer();
  Interposer(const Interposer&) = delete;
  Interposer& operator=(const Interposer&) = delete;
  ~Interposer();

  static PFN_vkGetInstanceProcAddr loader();

  int creations = 0;  ///< Calls that create, allocate, bind or map.
  int fail_at = -1;   ///< The one of those that runs out of memory.
  int pipelines = 0;  ///< Compute and graphics.
  int destroyed_pipelines = 0;
  int allocations = 0;
  int uploads = 0;  ///< Copies from a buffer to an image.
  int dispatches = 0;
  int foreign_resources = 0;        ///< Taken from the foreign queue, and not given back.
  std::vector<std::string> labels;  ///< Given to commands.
  VkPipelineCache cache_used = VK_NULL_HANDLE;
  std::vector<std::string> names;      ///< Given to objects.
  bool lost = false;                   ///< Submissions report a lost device.
  bool discrete = false;               ///< The device claims to be a discrete GPU with a small limit on textures.
  VkDeviceSize pitch_multiple = 1;     ///< For imported images.
  bool ignores_offsets = false;        ///< An imported image starts at byte 0, as with NVK.
  bool hides_ignored_offsets = false;  ///< The same, with nothing to tell that from outside.
  bool lists_two_channels = true;      ///< For imported images.
  bool imports_buffers = true;
  bool imports_zeros = false;
  bool imports_snapshots = false;     ///< An import keeps showing what its buffer held at first.
  bool imports_multi_planar = false;  ///< An image with a modifier is made with linear tiling instead.
  int submissions = 0;
  int odd_pitches = 0;  ///< Counts imported images whose pitch would have aborted NVK or misled PanVK.
  bool cached_is_not_coherent =
      false;  ///< The device has write-combined memory, and cached memory that must be invalidated.
  int invalidations = 0;
  bool is_portability_subset =
      false;  ///< As MoltenVK is: it is hidden unless asked for, and its extension must be enabled.
  bool has_padded_formats = false;  ///< Views of R10X6 and R12X4 formats become views of whole words.
};

}  // namespace yuvgpu::test
