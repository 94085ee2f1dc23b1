import type { Family } from '../../harness/sequences'
import { CHOSEN } from '../../harness/version'

const words = (text: string) => text.trim().split(/\s+/)

// Before 7.2, a server works out a user's command rules afresh, in an order that changes from run to run.
const RULES_ASIDE = ['6.0', '7.0'].includes(CHOSEN) ? '~ignoring((?<=@all)(\\s[+-][^\\s)]+)*) ' : ''

export const acl: Family = {
  templates: [
    'ACL SETUSER <user> {<commands> | <keys> | <channels> | <account>}',
    'ACL SETUSER <user> {<commands>} [<keys>] [<channels>]',
    'ACL SETUSER <user> <opening> {<commands> | <keys> | <channels>} <closing>',
    'ACL SETUSER <user> [<commands>] <odd>',
    `${RULES_ASIDE}ACL (GETUSER <user> | GETUSER <user> | LIST | USERS | DELUSER <user>)`,
    'ACL DRYRUN <user> (GET | STRLEN | DEL | INCR | SELECT | LPOP | WATCH | XLEN | PFCOUNT | SORT_RO) <key>',
    'ACL DRYRUN <user> (SET <key> 1 [GET] | COPY <key> <key> | MGET {<key>} | SORT <key> [STORE <key>])',
    'ACL DRYRUN <user> (EVAL s <count> {<key>} | ZUNIONSTORE <key> <count> {<key>} | BITFIELD <key> [GET u8 0 | SET u8 0 1])',
    'ACL DRYRUN <user> (XREAD STREAMS {<key>} | XREADGROUP GROUP g c STREAMS <key> 0 | OBJECT FREQ <key> | BLPOP {<key>} 0)',
    'ACL DRYRUN <user> (CONFIG GET x | CONFIG SET x y | CLIENT ID | COMMAND [COUNT] | AUTH x | PING | QUIT)',
    'ACL SETUSER <user> [<commands>] <databases>',
    'ACL DRYRUN <user> (SELECT <db> | SWAPDB <db> <db> | MOVE <key> <db> | COPY <key> <key> DB <db> | FLUSHALL | FLUSHDB)',
    'ACL DRYRUN <user> (PUBLISH | SPUBLISH | SUBSCRIBE | PSUBSCRIBE | SSUBSCRIBE | UNSUBSCRIBE) {<channel>}',
  ],
  words: {
    user: ['u', 'u', 'u', 'v'],
    db: words('0 1 2 16 x'),
    databases: words('db=0 db=1 DB=1,0 db=2,99 alldbs resetdbs db= db=-1 db=1,'),
    channel: words('a ab a* b'),
    commands: words(`+@all +@all allcommands -@all nocommands +@read -@read +@WRITE -@write +@slow -@slow +@fast
      -@dangerous +@admin +@pubsub -@string +@connection +get -GET +set -del +config -config +config|get -config|set
      +select|a +SELECT|B -select +get|a +command -command|count +client|id -auth`),
    keys: words('~a ~b ~[ab] %R~a %W~a %r~b %W~c %RW~c %R~* %W~* ~* allkeys resetkeys resetkeys'),
    channels: words('&a &a* &b &* allchannels resetchannels resetchannels'),
    account: words('on OFF >p >q <p nopass resetpass reset clearselectors skip-sanitize-payload sanitize-payload'),
    opening: words('( (+get (~a (+@all'),
    closing: words(') ~b) +set) &b)'),
    odd: words(`% %R %WR~a %~ ~ & + - +@ +|a +get| +get|a|b -config|get|a +config|get| () ( ) (()) "(~'a)" # !
      "on\\x00x" "+get\\x00x" "\\x00" "+get|\\xc9" #${'a'.repeat(64)} !${'a'.repeat(64)} #${'A'.repeat(64)}`),
  },
}
