#pragma once

#include <span>
#include <string>

// Shared libraries that are loaded at run time. None is ever closed, since drivers keep threads and exit handlers.
namespace yuvgpu::os {

enum class Loading {
  privately,
  globally,       ///< Its symbols serve the libraries that are loaded later.
  only_if_loaded  ///< The process must have loaded it already.
};

/// A function of a library. Null if either is missing.
void* load_function(const char* library, const char* function, Loading how = Loading::privately) noexcept;

/// Why load_function() last failed on this thread.
std::string loading_error();

/// The names under which Vulkan's loader is looked for, with the usual one first.
std::span<const char* const> vulkan_loaders() noexcept;

}  // namespace yuvgpu::os
