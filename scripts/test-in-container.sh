#!/usr/bin/env bash
# Runs the live compat suite against a stand-in for the official image, made of Debian's Redis 8.0.2 files.
# It needs a Docker that answers. Arguments go to Jest, in place of `compat-suite`.
set -euo pipefail
cd "$(dirname "$0")/.."

export COMPAT_IMAGE=ioredis-double-redis:8.0.2

build_image() {
  local files=$1 links status=0
  links=$(mktemp -d)
  mkdir -p "$links/data" "$links/usr/local/bin"
  ln -s usr/lib usr/lib64 "$links"
  # The server and the file checkers are one program, which acts on the name that it is started under.
  ln -s /usr/bin/redis-check-rdb "$links/usr/local/bin/redis-server"
  tar --create -C "$files" usr -C "$links" data lib lib64 usr/local |
    docker import --change 'WORKDIR /data' --change 'ENV PATH=/usr/local/bin:/usr/bin' - "$COMPAT_IMAGE" || status=$?
  rm -rf "$links"
  return $status
}

if ! docker version >/dev/null; then
  echo "Docker does not answer. Start it, or run: scripts/with-own-docker.sh scripts/test-in-container.sh" >&2
  exit 1
fi

launchers=$(scripts/unpack-redis.sh)
build_image "$launchers/../root"
npm run build
# Cases on several servers, and the peers, take redis-server from PATH.
PATH=$launchers:$PATH COMPAT=live npx jest "${@:-compat-suite}"
