# shellcheck shell=bash
# Installs what a script lacks or, without the right to, prints the command that would.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
[[ $target == /* ]] || target=$PWD/$target

say() { printf '%s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }
# Cargo looks for .cargo/config.toml from where it is started.
in_root() { (cd "$root" && CARGO_TARGET_DIR=$target "$@"); }

is_present() {
  case $1 in
    libclang)
      local place
      for place in "${LIBCLANG_PATH:-/none}" /usr/lib/llvm*/lib /usr/lib64 /usr/lib /usr/lib/*-linux-gnu \
        /Library/Developer/CommandLineTools/usr/lib; do
        compgen -G "$place/libclang.*" >/dev/null || compgen -G "$place/libclang-[0-9]*.so*" >/dev/null && return
      done
      return 1
      ;;
    chromium) [[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome ;;
    venv) python3 -c 'import ensurepip, venv' 2>/dev/null ;;
    irace) Rscript -e 'library(irace)' >/dev/null 2>&1 ;;
    *) has "$1" ;;
  esac
}

# The package that holds $2 under the package manager $1.
package_of() {
  case $1:$2 in
    apt-get:c++) echo g++ ;;
    apt-get:libclang) echo libclang-dev ;;
    apt-get:glpsol | dnf:glpsol) echo glpk-utils ;;
    apt-get:cbc) echo coinor-cbc ;;
    apt-get:venv) echo python3-venv ;;
    apt-get:irace) echo r-cran-irace ;;
    apt-get:soffice) echo libreoffice-calc ;;
    apt-get:sbatch) echo slurm-client ;;
    apt-get:pdflatex) echo texlive-latex-base ;;
    dnf:pdflatex | pacman:pdflatex) echo texlive-latex ;;
    apt-get:qemu-* | dnf:qemu-* | pacman:qemu-*) echo qemu-user ;;
    apt-get:aarch64-linux-gnu-gcc) echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
    apt-get:munged) echo munge ;;
    dnf:c++) echo gcc-c++ ;;
    dnf:libclang) echo clang-devel ;;
    dnf:cbc) echo coin-or-Cbc ;;
    dnf:shellcheck) echo ShellCheck ;;
    pacman:c++) echo gcc ;;
    pacman:libclang) echo clang ;;
    pacman:cbc) echo coin-or-cbc ;;
    brew:c++ | brew:libclang) echo llvm ;;
    *:glpsol) echo glpk ;;
    *:venv) echo python3 ;;
    *) echo "$2" ;;
  esac
}

need() {
  local tool manager missing=() packages=() install
  for tool in "$@"; do is_present "$tool" || missing+=("$tool"); done
  ((${#missing[@]})) || return 0
  for manager in apt-get dnf pacman brew none; do has "$manager" && break; done
  for tool in "${missing[@]}"; do packages+=("$(package_of "$manager" "$tool")"); done
  case $manager in
    apt-get) install="apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends" ;;
    dnf) install="dnf install -y" ;;
    pacman) install="pacman -S --needed --noconfirm" ;;
    brew) install="brew install" ;;
    *) say "Please install these and run this again: ${missing[*]}" && exit 1 ;;
  esac
  install="$install ${packages[*]}"

  if [[ $(id -u) == 0 || $manager == brew ]]; then
    say "Installing ${packages[*]}"
    sh -c "$install" >&2
  elif sudo -n true 2>/dev/null; then
    say "Installing ${packages[*]}"
    sudo sh -c "$install" >&2
  else
    say "Missing: ${missing[*]}. Run this, and then this script again:"
    say "  sudo sh -c '$install'"
    exit 1
  fi
}

# Rust, and what the build of HiGHS needs.
need_compilers() {
  need cmake make c++ libclang
  PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
  local least found
  least=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")
  found=$(rustc --version 2>/dev/null | cut -d' ' -f2) || true
  if [[ -z $found || $(printf '%s\n' "$least" "$found" | sort -V | head -n1) != "$least" ]]; then
    PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    if ! has rustup; then
      need curl
      say "Installing Rust for this user with rustup"
      curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
        sh -s -- -y --no-modify-path --default-toolchain none >&2
    fi
    rustup toolchain install "$least" --profile minimal --component clippy,rustfmt >&2
    export RUSTUP_TOOLCHAIN=$least
  fi
}

warn_of_first_build() {
  compgen -G "$target/release/deps/libhighs_sys-*" >/dev/null && return
  say "The first build compiles HiGHS and takes some minutes (about 7 on two cores)."
}

# Builds the program, and sets $rpfs to it.
build() {
  warn_of_first_build
  need_compilers
  in_root cargo build --release --locked --workspace
  export rpfs=$target/release/rpfs
}

# Installs Python packages into the build folder, and sets $python to use them.
need_python() {
  need venv
  export python=$target/venv/bin/python
  [[ -x $python ]] || python3 -m venv "$target/venv"
  "$python" -m pip install --quiet --disable-pip-version-check "$@" >&2
}

# Installs programs that conda-forge has into the build folder, and puts them on the path. Each
# argument is the name of a program and of its package.
need_conda() {
  local tool
  for tool in "$@"; do
    has "$tool" && continue
    [[ -x $target/conda/$tool/bin/$tool ]] || conda_create "$tool" "$tool" ||
      { say "Please install $tool, or micromamba to fetch it, and run this again." && exit 1; }
    PATH=$PATH:$target/conda/$tool/bin
  done
}

# Installs packages of conda-forge into $target/conda/$1.
conda_create() {
  has micromamba && micromamba create --quiet --yes --channel conda-forge --prefix "$target/conda/$1" "${@:2}" >&2
}

has_target() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

# Rust for other systems. A standard library fits only the compiler that built it, so conda-forge's
# compiler comes along. For Arm Linux that has only the library's source.
need_targets() {
  need_compilers
  local triple missing=() packages
  for triple in "$@"; do has_target "$triple" || missing+=("$triple"); done
  ((${#missing[@]})) || return 0
  packages=(rust rust-src rust-std-{"$(rustc --print host-tuple)",x86_64-pc-windows-msvc,aarch64-apple-darwin})
  if [[ -x $target/conda/rust/bin/cargo ]] || conda_create rust --no-deps "${packages[@]/%/=1.96.0}"; then
    PATH=$target/conda/rust/bin:$PATH
  elif ! rustup target add "${missing[@]}"; then
    say "Please install Rust's standard library for ${missing[*]}, or micromamba to fetch it." && exit 1
  fi
}

# Builds the wheel into the folder $1. Further arguments go to maturin.
build_wheel() {
  need_compilers
  need_python 'maturin>=1.9.4,<2'
  rm -f "$1"/rpfs-*.whl
  PATH=$target/venv/bin:$PATH in_root maturin build --release --locked --interpreter "$python" --out "$@"
}

# Installs the package, as the code now is, for $python. Arguments are further packages.
# Its wheel shares the build of the program and the tests, and so needs this system's C library.
install_wheel() {
  warn_of_first_build
  build_wheel "$target/local-wheel"
  need_python numpy "$@"
  need_python --force-reinstall --no-deps "$target"/local-wheel/rpfs-*.whl
}
