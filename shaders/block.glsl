// The uniform block, which the vertex stage reads too.
#undef PARAMETER
#define PARAMETER(type, name) type name;

#ifdef VULKAN
layout(set = 1, binding = BLOCK_BINDING) uniform Block {
#include "shared/block.inc"
} block;
#else
struct Block {
#include "shared/block.inc"
};
uniform Block block;
#endif
