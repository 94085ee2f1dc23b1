#!/usr/bin/env bash
# Runs a command beside a Docker daemon that lasts only as long as the command, in a network of their own.
# It needs root on Debian 12. Debian's Docker is unpacked into the cache, and nothing is installed.
#   scripts/with-own-docker.sh scripts/test-in-container.sh
set -euo pipefail

docker_files=${XDG_CACHE_HOME:-$HOME/.cache}/ioredis-double/docker

unpack_docker() {
  local scratch package
  scratch=$(mktemp -d)
  (cd "$scratch" && apt-get -qq -o APT::Sandbox::User=root download docker.io containerd runc tini)
  mkdir -p "$docker_files"
  for package in "$scratch"/*.deb; do dpkg-deb --extract "$package" "$docker_files"; done
  rm -rf "$scratch"
}

start_daemon() {
  echo "{ \"deprecated-key-path\": \"$state/key.json\" }" >"$state/daemon.json"
  # Docker writes to /run and /opt whatever its flags say, so it gets empty ones.
  unshare --mount sh -c 'mount -t tmpfs tmpfs /run && mount -t tmpfs tmpfs /opt && exec dockerd "$@"' dockerd \
    --storage-driver vfs --iptables=false --host "$DOCKER_HOST" --config-file "$state/daemon.json" \
    --data-root "$state/data" --exec-root "$state/exec" --pidfile "$state/pid" >"$state/log" 2>&1 &
  daemon=$!
}

wait_for_daemon() {
  local deadline=$((SECONDS + 60))
  until docker version >/dev/null 2>&1; do
    if ! kill -0 "$daemon" 2>/dev/null || ((SECONDS > deadline)); then
      echo "dockerd did not start. Its log:" >&2
      cat "$state/log" >&2
      exit 1
    fi
    sleep 0.2
  done
}

stop_daemon() {
  kill "$daemon" 2>/dev/null || true
  wait "$daemon" || true
  rm -rf "$state"
}

if (($# == 0 || EUID != 0)); then
  echo "Usage, as root: $0 COMMAND [ARGUMENT...]" >&2
  exit 2
fi

if [[ $1 != --in-own-network ]]; then
  # Nothing can be fetched from inside.
  [[ -x $docker_files/usr/sbin/dockerd ]] || unpack_docker
  "$(dirname "$0")/unpack-redis.sh" >/dev/null
  exec unshare --net --mount "$0" --in-own-network "$@"
fi
shift

state=$(mktemp -d)
export PATH=$docker_files/usr/bin:$docker_files/usr/sbin:$PATH
export DOCKER_HOST=unix://$state/docker.sock DOCKER_CONFIG=$state/client
unset DOCKER_CONTEXT DOCKER_TLS_VERIFY
ip link set lo up
start_daemon
trap stop_daemon EXIT
wait_for_daemon
"$@"
