#!/bin/sh
# Runs the ParaView tests on Debian 13's ParaView 5.13, in a chroot that is kept for the next run.
set -eu
cd "$(dirname "$0")/.."
. tools/setup.sh
root=${MTMD_CHROOT:-/var/tmp/mtmd-debian13}
real=${MTMD_REAL_DATA:-../shared/data}

if [ "$(id -u)" != 0 ]; then
    echo "A chroot needs root: sudo ./run-tests --debian13" >&2
    exit 1
fi
if [ -e "$root" ] && [ "$(stat -c %u "$root")" != 0 ]; then
    echo "$root belongs to another user. Set MTMD_CHROOT to a new folder." >&2
    exit 1
fi
if [ ! -x "$root/usr/bin/apt-get" ]; then
    command -v debootstrap >/dev/null || apt_install debootstrap
    debootstrap --variant=minbase trixie "$root"
fi

# The mounts are private to this command, and end with it.
exec unshare --mount sh -euc '
    root=$1 real=$2 packages=$3
    shift 3
    mkdir -p "$root/checkout" "$root/real"
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --rbind /sys "$root/sys"
    mount --bind -o ro . "$root/checkout"
    [ ! -d "$real" ] || mount --bind -o ro "$real" "$root/real"
    inside() {
        chroot "$root" env -u PYTHONPATH PATH=/usr/sbin:/usr/bin LC_ALL=C.UTF-8 TMPDIR=/tmp "$@"
    }
    if ! inside dpkg -s $packages >/dev/null 2>&1; then
        inside apt-get update -qq
        inside DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
    fi
    inside pvpython --version
    inside MTMD_REAL_DATA=/real env -C /checkout python3 -m pytest -p no:cacheprovider tests/in_paraview "$@"
' sh "$root" "$real" "$DEBIAN_PARAVIEW python3-pytest" "$@"
