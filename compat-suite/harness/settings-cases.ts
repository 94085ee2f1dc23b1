// Configuration files and flags with Redis's answers. The development server and, in a live run, Redis must give them.
import { Redis } from 'ioredis'
import { splitWords } from '../../lib/protocol/quoting'

export interface SettingsCase {
  readonly name: string
  readonly file: string
  readonly flags?: string[]
  /** Commands, each with its reply as JSON or its error message. A RegExp matches part of that. */
  readonly dialogue: [line: string, answer: string | RegExp][]
}

const saving = (file: string, flags: string[], points: string): SettingsCase => ({
  name: `${JSON.stringify(file)} with ${JSON.stringify(flags)}`,
  file,
  flags,
  dialogue: [['CONFIG GET save', `["save","${points}"]`]],
})

export const SAVE_POINTS = [
  saving('save', [], ''),
  saving('save 1 2\nsave', [], '1 2'),
  saving('save\nsave 1 2', [], '1 2'),
  saving('save 1 2\nsave ""\nsave "3 4"', [], '3 4'),
  saving('save 1 2', ['--save', "''"], ''),
  saving('save 1 2', ['--save', '""'], ''),
  saving('save 1 2', ['--save', ' 5  6 '], '1 2 5 6'),
]

export const USERS_AND_NAMES: SettingsCase[] = [
  {
    name: 'quoted rules',
    file: 'user app on ">log on" ">x " ~* +get\nuser sel "(~a +get)" (~b +set) ""',
    flags: ['--user', 'flag', 'on', '>a b'],
    dialogue: [
      ['ACL LIST', /user sel off .* -@all \(~a resetchannels -@all \+get\) \(~b resetchannels -@all \+set\)"/],
      ['AUTH app log', /^WRONGPASS/],
      ['AUTH app x', /^WRONGPASS/],
      ['AUTH app "log on"', '"OK"'],
      ['AUTH app "x "', '"OK"'],
      ['AUTH flag "a b"', '"OK"'],
    ],
  },
  {
    name: 'renamed and disabled commands',
    file: [
      'user u on nopass ~* +set +config|get -flushall',
      'rename-command SET first',
      'rename-command first Put',
      'rename-command config cfg',
      'rename-command get GET',
    ].join('\n'),
    flags: ['--rename-command', 'flushall', ''],
    dialogue: [
      ['SET a 1', /^ERR unknown command 'SET'/],
      ['FIRST a 1', /^ERR unknown command/],
      ['FLUSHALL', /^ERR unknown command/],
      ['""', /^ERR unknown command/],
      ['PUT a 1', '"OK"'],
      ['GET a', '"1"'],
      ['put', "ERR wrong number of arguments for 'set' command"],
      ['cfg nope', "ERR unknown subcommand 'nope'. Try CFG HELP."],
      ['cfg help', /^\["CFG <subcommand>/],
      ['COMMAND INFO set flushall config|get', '[null,null,null]'],
      ['COMMAND INFO put', /^\[\["set",-3/],
      ['COMMAND INFO cfg|get', /^\[\["config\|get",-3/],
      ['COMMAND DOCS put', /^\["set",/],
      ['COMMAND DOCS set', '[]'],
      ['COMMAND LIST FILTERBY PATTERN set', '["set"]'],
      ['COMMAND LIST FILTERBY PATTERN flush*', '["flushdb"]'],
      ['COMMAND GETKEYS put a b', '["a"]'],
      ['COMMAND GETKEYS set a b', 'ERR Invalid command specified'],
      ['ACL CAT dangerous', /"flushall"/],
      ['ACL SETUSER u +put', /Unknown command or category name/],
      ['ACL DRYRUN u put a b', '"OK"'],
      ['ACL DRYRUN u cfg set a b', /no permissions to run the 'config\|set' command/],
      ['ACL DRYRUN u set a b', "ERR Command 'set' not found"],
      [`EVAL "return redis.call('set', 'a', 2)" 0`, /^ERR Unknown Redis command called from script/],
      [`EVAL "return redis.call('put', 'a', 2)" 0`, '"OK"'],
      [`EVAL "return redis.acl_check_cmd('put', 'a', 2)" 0`, '1'],
      ['INFO commandstats', /cmdstat_set:calls=2,/],
    ],
  },
]

/** Files that stop the start, with the development server's reason. */
export const REFUSED_FILES = [
  ['user', 'wrong number of arguments for user'],
  ['user "a b" on', "a user's name cannot hold spaces"],
  ['user a on "nopass ~*"', 'rule 2: Syntax error'],
  ['user a "~a on"', 'rule 1: Syntax error'],
  ['user a +g\nrename-command get g', "rule 1: Error in applying operation '+g'"],
  ['save "" ""', 'invalid save'],
  ['shutdown-on-sigint', 'wrong number of arguments'],
  ['rename-command get', 'wrong number of arguments for rename-command'],
  ['rename-command nope x', 'there is no such command'],
  ['rename-command get ""\nrename-command get ""', 'there is no such command'],
  ['rename-command get set', 'a command already has the new name'],
]

export async function expectDialogue(port: number, { dialogue }: SettingsCase): Promise<void> {
  const redis = new Redis(port, '127.0.0.1', { protocol: 2 })
  try {
    for (const [line, expected] of dialogue) {
      const [name, ...args] = splitWords(line)!
      const answer = await redis.call(name, ...args).then(JSON.stringify, (thrown: Error) => thrown.message)
      expect([line, answer]).toEqual([line, typeof expected === 'string' ? expected : expect.stringMatching(expected)])
    }
  } finally {
    redis.disconnect()
  }
}
