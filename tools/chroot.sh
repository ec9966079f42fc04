#!/bin/sh
# usage: tools/chroot.sh 13|14 COMMAND ...
#
# Runs a command in this checkout, with Debian 13's ParaView 5.13 or Debian 14's 6.1. The chroot is
# kept for the next run. The checkout is read-only there; /scratch is $MTMD_SCRATCH, if that is set.
set -eu
cd "$(dirname "$0")/.."
. tools/setup.sh
case "${1:-}" in
13) suite=trixie script=trixie icons=libqt5svg5 ;;
14) suite=forky script=sid icons=qt6-svg-plugins ;; # an older debootstrap has no script of that name
*) sed -n '2,5s/^# \{0,1\}//p' tools/chroot.sh >&2 && exit 2 ;;
esac
root=${MTMD_CHROOT:-/var/tmp/mtmd-debian$1}
shift
real=${MTMD_REAL_DATA:-../shared/data}

if [ "$(id -u)" != 0 ]; then
    echo "A chroot needs root. Run this with sudo." >&2
    exit 1
fi
if [ -e "$root" ] && [ "$(stat -c %u "$root")" != 0 ]; then
    echo "$root belongs to another user. Set MTMD_CHROOT to a new folder." >&2
    exit 1
fi
if [ ! -x "$root/usr/bin/apt-get" ]; then
    command -v debootstrap >/dev/null || apt_install debootstrap
    debootstrap --variant=minbase $suite "$root" "" $script
fi
if ! grep -q $suite "$root/etc/apt/sources.list"; then
    echo "$root does not hold Debian $suite. Set MTMD_CHROOT to another folder." >&2
    exit 1
fi

# The mounts are private to this command, and end with it.
exec unshare --mount sh -euc '
    root=$1 real=$2 packages=$3
    shift 3
    mkdir -p "$root/checkout" "$root/real" "$root/scratch"
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --rbind /sys "$root/sys"
    mount --bind -o ro . "$root/checkout"
    [ ! -d "$real" ] || mount --bind -o ro "$real" "$root/real"
    [ -z "${MTMD_SCRATCH:-}" ] || mount --bind "$MTMD_SCRATCH" "$root/scratch"
    inside() {
        chroot "$root" env -u PYTHONPATH PATH=/usr/sbin:/usr/bin LC_ALL=C.UTF-8 TMPDIR=/tmp "$@"
    }
    if ! inside dpkg -s $packages >/dev/null 2>&1; then
        # A mirror of a release in testing is often past the date that its lists carry.
        inside apt-get -o Acquire::Check-Valid-Until=false update -qq
        inside DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
    fi
    inside MTMD_REAL_DATA=/real env -C /checkout "$@"
' sh "$root" "$real" "$DEBIAN_PARAVIEW python3-pytest python3-matplotlib xdotool $icons" "$@"
