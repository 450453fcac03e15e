// With Catch2 3, main() comes from its library instead.
#define CATCH_CONFIG_MAIN
#include "catch.hpp"
