#!/usr/bin/env bash
# Gets Debian 13's Redis 8.0.2 on any Debian, without installing it, and prints the folder to put on PATH.
set -euo pipefail

target=${XDG_CACHE_HOME:-$HOME/.cache}/ioredis-double/redis
root=$target/root

download() {
  local scratch archive
  scratch=$(mktemp -d)
  archive=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep '/debian/$' | sort -u | head -n 1)
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $archive trixie main" >"$scratch/trixie.list"
  mkdir -p "$scratch/lists/partial" "$scratch/archives/partial" "$root"
  cat >"$scratch/apt.conf" <<CONF
Dir::Etc::sourcelist "$scratch/trixie.list";
Dir::Etc::sourceparts "-";
Dir::State::lists "$scratch/lists";
Dir::State::status "/dev/null";
Dir::Cache "$scratch";
APT::Sandbox::User "$(id -un)";
CONF
  apt-get -qq -c "$scratch/apt.conf" update
  # With an empty package status, this brings every library that the programs need, the C library too.
  apt-get -qq -c "$scratch/apt.conf" install --download-only --no-install-recommends --yes redis-tools
  for package in "$scratch"/archives/*.deb; do dpkg-deb --extract "$package" "$root"; done
  rm -rf "$scratch"
}

# The server and the file checkers are one program, which acts on the name that it is started under.
write_launchers() {
  local loader name program
  loader=$(find "$root/usr/lib" -type f -name 'ld-linux*' | head -n 1)
  mkdir -p "$target/bin"
  for name in cli benchmark check-aof check-rdb sentinel server; do
    case $name in cli | benchmark) program=$name ;; *) program=check-rdb ;; esac
    cat >"$target/bin/redis-$name" <<LAUNCHER
#!/bin/sh
exec "$loader" --library-path "${loader%/*}" --argv0 redis-$name "$root/usr/bin/redis-$program" "\$@"
LAUNCHER
    chmod +x "$target/bin/redis-$name"
  done
}

if [[ ! -x $target/bin/redis-server ]]; then
  download >&2
  write_launchers
fi
echo "$target/bin"
