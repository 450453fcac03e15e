# shellcheck shell=bash
# Installing and building, for the other scripts. They source it from the project's root.

declare -A package_groups=(
  [build]="g++ cmake ninja-build pkg-config glslang-tools spirv-tools libvulkan-dev libepoxy-dev libegl-dev libglfw3-dev
    libglm-dev libfmt-dev libcli11-dev libspng-dev nlohmann-json3-dev mesa-vulkan-drivers libegl1 libegl-mesa0
    libgl1-mesa-dri libgl1 libopengl0 libgles2 libturbojpeg0-dev libstb-dev libimgui-dev fonts-dejavu-core ccache"
  [test]="catch2 vulkan-validationlayers libzimg-dev python3 ffmpeg gstreamer1.0-tools gstreamer1.0-plugins-base xvfb xdotool
    gstreamer1.0-plugins-good libjpeg-turbo-progs libavformat-dev libgstreamer-plugins-base1.0-dev libcamera-dev libsdl2-dev
    libyuv0 libv4lconvert0"
  [bench]="libplacebo-dev libyuv-dev libzimg-dev time libgstreamer-plugins-base1.0-dev gstreamer1.0-gl xvfb xauth"
  [guest]="qemu-system-x86 busybox-static cpio kmod make libelf1 xz-utils v4l-utils libxcb-randr0 libwayland-server0"
  [arm64]="g++-aarch64-linux-gnu qemu-user-static"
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

# Installs whichever packages of the named groups are missing.
need() {
  local group package missing=()
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed; scripts/common.sh lists what is needed." >&2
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

# build PRESET [CMAKE_OPTION...]. It reports on standard error, as standard output may be a user's frames.
build() {
  if command -v ccache >/dev/null; then
    # Paths in the checkout count as relative, so that a fresh clone finds what another compiled.
    export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
  fi
  mkdir -p build
  # Scripts may run side by side, and take turns at a build folder.
  (
    flock 9
    cmake --preset "$1" --log-level=WARNING "${@:2}" >/dev/null
    cmake --build --preset "$1" --parallel "$(nproc)" >&2
  ) 9>"build/$1.lock"
}
