# Set-up that the scripts share. It is read with `.`, from the top of the checkout.

DEBIAN_PARAVIEW="paraview python3-paraview python3-scipy xvfb xauth libgl1-mesa-dri openmpi-bin"
DEBIAN_FONT=fonts-droid-fallback # has Japanese letters

# Installs Debian packages, if this machine and this user can.
apt_install() {
    command -v apt-get >/dev/null || return 1
    as_root=
    if [ "$(id -u)" != 0 ]; then
        sudo -n true 2>/dev/null || return 1
        as_root="sudo -n"
    fi
    echo "Installing $*" >&2
    $as_root apt-get update -qq >&2 || true
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# make_environment FOLDER PYTHON EXTRAS [REQUIREMENT ...]: a virtual environment with the package.
make_environment() {
    folder=$1 python=$2 extras=$3
    shift 3
    if ! "$folder/bin/python" -m pip --version >/dev/null 2>&1; then
        "$python" -m venv --clear "$folder" ||
            { apt_install python3-venv && "$python" -m venv --clear "$folder"; }
    fi
    stamp="$folder/installed-$({ echo "$PWD" "$extras" "$@"; cat pyproject.toml; } | cksum | tr -d ' ')"
    if [ ! -e "$stamp" ]; then
        echo "Installing the Python packages into $folder" >&2
        "$folder/bin/python" -m pip install --quiet --upgrade pip
        "$folder/bin/python" -m pip install --quiet --editable ".[$extras]" "$@"
        touch "$stamp"
    fi
}

# find_python VERSION: prints an interpreter from PATH or pyenv, or one that uv fetches.
find_python() {
    for candidate in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}/versions/$1".*/bin/python; do
        if "$candidate" -c "" 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    make_environment .venv python3 vtk uv >&2
    .venv/bin/uv python install --no-bin "$1" >&2 && .venv/bin/uv python find "$1"
}
