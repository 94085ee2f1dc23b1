import { MODULE_NAMES, VERSIONS } from '../profiles/names'
import { redis8 } from '../profiles/redis-8'

export const HELP = `Usage: ioredis-double [redis.conf] [--parameter value ...] [-]

A Redis for development. It takes any parameter of redis.conf as a flag; - reads more from standard input.

  --port 6379            The TCP port. 0 turns TCP off or, if there is no other listener, takes a free port
  --bind 127.0.0.1 ...   The addresses to listen on
  --unixsocket PATH      Also listen on a Unix socket
  --tls-port PORT        Also serve TLS, with --tls-cert-file, --tls-key-file and --tls-ca-cert-file
  --requirepass WORD     Ask clients for a password
  --dir .                Where the data is kept
  --save ''              Do not save snapshots
  --appendonly yes       Log every write, so that a crash loses at most a second
  --loglevel notice      debug, verbose, notice, warning or nothing
  --load FILE            Set the keys of a JSON file, such as {"name": "text", "hash": {"a": 1}, "list": ["x"]}
  --version 7.0          The server to be: ${VERSIONS.join(', ')}
  --modules json,bloom   Its modules, in place of those that it ships: none, or some of ${MODULE_NAMES.join(', ')}
  --monitor              Print commands as they arrive
  --cluster [3]          Start a cluster with this many primaries, on consecutive ports from --port
  --sentinel NAME        Start a primary, its replicas, and three sentinels that know it by this name
  --replicas 1           The replicas of each primary. Alone, it starts a primary with that many
  -h, --help             Print this text
  -v, --version          With no value, print the version

Ctrl-C, SIGTERM and SHUTDOWN save the data and stop the server.
With --cluster, --sentinel or --replicas no data is saved, and SHUTDOWN stops one server.`

/** That of package.json. The build puts it in. */
declare const PACKAGE_VERSION: string

export function versionLine(): string {
  return `ioredis-double ${PACKAGE_VERSION} (Redis ${redis8.version})`
}
