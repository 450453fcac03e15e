// For a fragment shader that does not read what cover.vert gives it. Vulkan warns of a vertex output that has no input
// to match it.
#ifdef VULKAN
layout(location = 0) in vec4 coordinates;
#endif
