# shellcheck shell=bash
# Installing and building, for the other scripts. They source it from the project's root.

declare -A package_groups=(
  [build]="g++ cmake ninja-build pkg-config glslang-tools spirv-tools libvulkan-dev libepoxy-dev libegl-dev libglfw3-dev
    libglm-dev libhwy-dev libfmt-dev libcli11-dev libspng-dev nlohmann-json3-dev mesa-vulkan-drivers libegl1 libegl-mesa0
    libgl1-mesa-dri libgl1 libopengl0 libgles2 libturbojpeg0-dev libjpeg-dev libstb-dev libimgui-dev
    fonts-dejavu-core ccache"
  [video]="libavformat-dev libavcodec-dev libavif-dev libheif-dev"
  [toolkits]="qt6-base-dev libqt6opengl6-dev qt6-qpa-plugins libgtk-4-dev xvfb xauth"
  [intel]="gcc ninja-build pkg-config xz-utils libdrm-dev libexpat1-dev zlib1g-dev python3-mako python3-yaml python3-packaging bison flex"
  [python]="python3-dev python3-venv git"
  [docs]="doxygen"
  [chroot]="mmdebstrap debian-archive-keyring"
  [test]="catch2 vulkan-validationlayers libzimg-dev python3 ffmpeg gstreamer1.0-tools gstreamer1.0-plugins-base xvfb xdotool
    gstreamer1.0-plugins-good libjpeg-turbo-progs libavformat-dev libgstreamer-plugins-base1.0-dev libcamera-dev libsdl2-dev
    libavif-dev libavif-bin libheif-dev libheif-examples mkvtoolnix time libyuv0 libv4lconvert0 weston libdecor-0-plugin-1-cairo"
  [bench]="libplacebo-dev libavfilter-dev libyuv-dev libzimg-dev time libgstreamer-plugins-base1.0-dev gstreamer1.0-gl xvfb xauth"
  [guest]="qemu-system-x86 busybox-static cpio kmod make libelf1 xz-utils v4l-utils libxcb-randr0 libwayland-server0"
  [arm64]="g++-aarch64-linux-gnu qemu-user-static"
  [mingw]="g++-mingw-w64-x86-64-posix libz-mingw-w64-dev meson nasm xz-utils debian-archive-keyring"
  [wine]="wine64 xvfb xauth xdotool libvulkan1 libglx-mesa0"
  [bochs]="bochs bochs-term bochsbios vgabios isolinux syslinux-common xorriso"
  [package]="git file dpkg-dev"
  [lint]="clang-format clang-tidy shellcheck git ccache"
  [sanitize]="clang libclang-rt-dev llvm"
)

# For what is downloaded or unchanged from one run to the next.
# shellcheck disable=SC2034 # The other scripts use it.
cache=${YUVGPU_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/yuvgpu}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

update_package_lists() {
  # One broken third-party source need not stop us; a package that is really missing fails later.
  as_root apt-get update -qq || true
}

# Where apt gets Debian 12 from.
debian_mirror() {
  update_package_lists >&2
  # shellcheck disable=SC2016 # apt expands this.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Codename: bookworm' | sed -n 1p | grep . ||
    { echo "apt knows no Debian 12 mirror" >&2 && false; }
}

# For a system without apt. Names differ between distributions, so this looks for what the packages provide.
list_needs() {
  local program library group missing=()
  for program in c++ cmake ninja pkg-config glslangValidator; do command -v $program >/dev/null || missing+=("$program"); done
  for library in vulkan epoxy egl glfw3 fmt spng nlohmann_json CLI11 libjpeg libturbojpeg; do
    pkg-config --exists $library 2>/dev/null || missing+=("$library")
  done
  echo "There is no apt here, so nothing is installed for you."
  [ ${#missing[@]} = 0 ] || echo "These programs and development libraries were not found: ${missing[*]}."
  echo "If the build fails, install your system's packages for what Debian calls the following, and run this again:"
  for group in "$@"; do xargs <<<"$group: ${package_groups[$group]}" | fold -s -w 118 | sed 's/^/  /'; done
  echo "docs/building.md tells how to leave out a part that you do not need."
}

# Installs whichever packages of the named groups are missing.
need() {
  local group package missing=()
  if ! command -v apt-get >/dev/null; then
    list_needs "$@" >&2
    return
  fi
  for group in "$@"; do
    for package in ${package_groups[$group]}; do
      dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null | grep -q '^.i' || missing+=("$package")
    done
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  update_package_lists
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Makes the environment $venv, with the programs that build and check the Python package.
venv=$cache/python
python_tools() {
  local tools=(scikit-build-core 'nanobind<3' auditwheel 'patchelf>=0.14.5' mypy ruff numpy)
  mkdir -p "$cache"
  (
    flock 9
    [ "$(cat "$venv/ready" 2>/dev/null)" != "${tools[*]}" ] || exit 0
    /usr/bin/python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check "${tools[@]}" >&2
    echo "${tools[*]}" >"$venv/ready"
  ) 9>"$cache/python.lock"
}

use_ccache() {
  command -v ccache >/dev/null || return 0
  # Paths in the checkout count as relative, so that a fresh clone finds what another compiled.
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
}

# Clang 14's leak check misreads a driver's thread-local block that happens to start 16 bytes into a page, and crashes.
# Without that interceptor it treats such blocks as the loader's own, and still finds leaks.
use_leak_check() {
  export ASAN_OPTIONS=detect_leaks=1:intercept_tls_get_addr=0
  export LSAN_OPTIONS=suppressions=$PWD/tests/support/leaks.supp:print_suppressions=0
}

# build PRESET [CMAKE_OPTION...]. It reports on standard error, as standard output may be a user's frames.
build() {
  use_ccache
  mkdir -p build
  # Scripts may run side by side, and take turns at a build folder.
  (
    flock 9
    cmake --preset "$1" --log-level=WARNING "${@:2}" >/dev/null
    cmake --build --preset "$1" --parallel "$(nproc)" >&2
  ) 9>"build/$1.lock"
}
