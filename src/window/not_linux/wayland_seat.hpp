#pragma once

namespace windowing {

/// There is no Wayland here.
inline bool wayland_lacks_seat() { return false; }

}  // namespace windowing
