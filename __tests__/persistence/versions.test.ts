// compat-suite/peers/version-files.test.ts takes these files to the real servers.
import { lenient, readData, run, dataOfEveryKind, writesOfAnyVersion } from '../../compat-suite/harness/dataset'
import { filesIn, folderWith, loggingIn, MANIFEST, serverIn } from '../../compat-suite/harness/folders'
import { configure, type Version } from '../../lib'

afterEach(() => configure({ version: '8.0' }))

const HEADERS: [Version, string][] = [
  ['6.0', 'REDIS0009'],
  ['6.2', 'REDIS0009'],
  ['7.0', 'REDIS0010'],
  ['7.2', 'REDIS0011'],
  ['7.4', 'REDIS0012'],
  ['8.6', 'REDIS0013'],
  ['valkey-8.1', 'REDIS0011'],
  ['valkey-9.1', 'VALKEY080'],
]

async function filesOf(version: Version) {
  configure({ version })
  const dir = folderWith()
  const server = lenient(loggingIn(dir))
  await run(server, [...dataOfEveryKind('a'), 'BGREWRITEAOF', ...writesOfAnyVersion('b'), 'SAVE'])
  return { files: filesIn(dir), data: await readData(server) }
}

test.each(HEADERS)('%s writes %s, and opens its own snapshot and log', async (version, header) => {
  const { files, data } = await filesOf(version)
  expect(files['dump.rdb'].slice(0, 9)).toBe(header)
  expect([MANIFEST in files, 'appendonly.aof' in files]).toEqual([!version.startsWith('6'), version.startsWith('6')])
  for (const open of [serverIn, loggingIn]) expect(await readData(lenient(open(folderWith(files))))).toEqual(data)
})

test("an older version refuses a newer one's files, says what to do, and leaves them as they are", async () => {
  const { files } = await filesOf('8.0')
  configure({ version: '6.0' })
  const dir = folderWith(files)
  expect(() => serverIn(dir)).toThrow(/format version is "0012".*--version/)
  expect(() => loggingIn(dir)).toThrow(/log of Redis 7 or later.*--version/)
  expect(filesIn(dir)).toEqual(files)
})

test("the default opens an older version's files", async () => {
  const { files, data } = await filesOf('6.0')
  configure({ version: '8.0' })
  for (const open of [serverIn, loggingIn])
    expect(Object.keys(await readData(open(folderWith(files)))).sort()).toEqual(Object.keys(data).sort())
})
