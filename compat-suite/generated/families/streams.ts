import type { Family } from '../../harness/sequences'

const words = {
  id: ['0', '1', '1-1', '1-2', '1-3', '2', '2-1', '2-2', '3', '3-1', '5-1', '9007199254740993-1'],
  newId: ['1-*', '1-*', '2-*', '2-*', '3-*', '5-*', '0-0', '2-1', '9007199254740993-*', '3-18446744073709551615'],
  bound: ['-', '-', '+', '+', '1', '2', '2-1', '(1-1', '(2', '(0-0', '5', '18446744073709551615'],
  group: ['g', 'g', 'g', 'h'],
  policy: ['KEEPREF', 'DELREF', 'ACKED', 'ACKED'],
  consumer: ['ann', 'bob'],
  // Either every pending entry has been idle for long enough, or none has.
  idle: ['0', '0', '-1', '1000000'],
}

export const streams: Family = {
  words,
  templates: [
    'XADD <key> <newId> {<member> <value>}',
    'XADD <key> [NOMKSTREAM] [MAXLEN [~ | =] <count> | MINID [~ | =] <id>] [LIMIT <count>] <newId> f <value>',
    'XTRIM <key> (MAXLEN [~ | =] <count> | MINID [~ | =] <id>) [LIMIT <count>]',
    'XDEL <key> {<id>}',
    'XLEN <key>',
    '(XRANGE | XREVRANGE) <key> <bound> <bound> [COUNT <count>]',
    'XSETID <key> <id> [ENTRIESADDED <count>] [MAXDELETEDID <id>]',
    'XREAD [COUNT <count>] STREAMS (<key> (<id> | $ | +) | <key> <key> <id> (<id> | +))',
    'XGROUP CREATE <key> <group> (<id> | 0 | $) [MKSTREAM] [ENTRIESREAD <count>]',
    'XGROUP (SETID <key> <group> (<id> | $) [ENTRIESREAD <count>] | DESTROY <key> h)',
    'XGROUP (CREATECONSUMER | DELCONSUMER) <key> <group> <consumer>',
    'XREADGROUP GROUP <group> <consumer> [COUNT <count>] [NOACK] STREAMS (<key> (> | <id>) | <key> <key> > (> | 0))',
    'XACK <key> <group> {<id>}',
    'XPENDING <key> <group>',
    'XCLAIM <key> <group> <consumer> <idle> {<id>} [FORCE] [JUSTID] [RETRYCOUNT <count>] [LASTID <id>]',
    'XAUTOCLAIM <key> <group> <consumer> <idle> <bound> [COUNT <count>] [JUSTID]',
    'XINFO (GROUPS | STREAM) <key>',
    'XADD <key> <policy> [MAXLEN [~] <count> | MINID [~] <id>] <newId> f <value>',
    'XTRIM <key> (MAXLEN [~] <count> | MINID [~] <id>) [LIMIT <count>] <policy>',
    '(XDELEX <key> | XACKDEL <key> <group>) [<policy>] IDS (1 <id> | 2 <id> <id> | <count> {<id>})',
    'XREADGROUP GROUP <group> <consumer> CLAIM (1000000 | -1) [COUNT <count>] [NOACK] STREAMS <key> (> | <id>)',
    'XCFGSET <key> [IDMP-DURATION <count>] [IDMP-MAXSIZE <count>]',
    '~ignoringStreamTimes XPENDING <key> <group> [IDLE <idle>] <bound> <bound> <count> [<consumer>]',
    '~ignoringStreamTimes XINFO (CONSUMERS <key> <group> | STREAM <key> FULL [COUNT <count>])',
  ],
}

/** One stream and one group, so that sequences reach deep states: gaps, trimmed nodes and lag. */
export const busyStream: Family = {
  words,
  templates: [
    'XADD a (1-* | 2-*) f v',
    'XADD a 1-* (f | g) <value>',
    'XADD a [MAXLEN ~ 4] 1-* f v',
    'XGROUP CREATE a g (0 | $) MKSTREAM',
    'XREADGROUP GROUP g <consumer> COUNT (1 | 2) STREAMS a (> | > | 0)',
    '(XDEL a | XACK a g) (<id> | 1-4 | 1-5 | 1-6 | 1-8)',
    '(XTRIM a (MAXLEN [~] (2 | 5) | MINID [~] (1-3 | 1-6)) | XGROUP SETID a g <id> [ENTRIESREAD <count>])',
    'XAUTOCLAIM a g <consumer> 0 <id> COUNT 2',
    '(XDELEX a | XACKDEL a g) <policy> IDS 2 (1-0 | 1-1 | 1-2) (1-3 | 1-4 | 2-0)',
    'XTRIM a (MAXLEN (2 | 5) | MAXLEN ~ 1 [LIMIT 3] | MINID [~] (1-3 | 1-6)) <policy>',
    'XINFO GROUPS a',
    'XINFO (GROUPS | STREAM) a',
    '~ignoringStreamTimes XPENDING a g [IDLE <idle>] (- | <bound>) (+ | <bound>) <count> [<consumer>]',
    '~ignoringStreamTimes XINFO (CONSUMERS a g | STREAM a FULL [COUNT <count>])',
    'CONFIG SET (stream-node-max-entries (2 | 3 | 100) | stream-node-max-bytes (50 | 70 | 4096))',
  ],
}
