import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { matcher } from 'micromatch'
import { after, compat, type Scenario } from '../harness'
import { knownDifferences } from '../harness/other-versions'

const page = readFileSync(join(__dirname, '../../docs/differences.md'), 'utf8')
const leftOut = /These fields are left out([^]*?)These are constants/.exec(page)![1].match(/(?<=`)[\w*]+(?=`)/g)!
const ofOtherVersions = knownDifferences
  .filter(({ difference }) => difference.startsWith('INFO leaves out'))
  .flatMap(({ difference }) => difference.match(/(?<=`)[\w*]+(?=`)/g)!)
const isLeftOut = matcher([...leftOut, ...ofOtherVersions])

const namesIn = (info: unknown) => String(info).match(/^\w+(?=:)/gm)!
/** A server in the test's process has no listener. */
const withoutThoseLeftOut = after((names) => names.filter((name) => !isLeftOut(name) && !/^listener\d$/.test(name)))

async function field(t: Scenario, name: string) {
  return Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(String(await t.main.quietly('INFO')))![1])
}

compat('INFO has every field of Redis, but for those that the manual lists', async (t) => {
  const sections = 'server clients memory persistence threads stats replication cpu cluster'
  let text = ''
  for (const section of sections.split(' ')) text += await t.main.quietly(`INFO ${section}`)
  await t.see('names', namesIn(text).sort(), withoutThoseLeftOut)
})

compat('INFO lists the modules', 'INFO modules')

compat('INFO counts the keys of the last load', async (t) => {
  await t.run(`
    DEBUG SET-ACTIVE-EXPIRE 0
    MSET a 1 b 2
    SET brief 1 PX 1
    DEBUG SLEEP 0.005
    DEBUG RELOAD`)
  await t.see('loaded', field(t, 'rdb_last_load_keys_loaded'))
  await t.see('expired', field(t, 'rdb_last_load_keys_expired'))
})

compat('INFO times a spell over maxmemory', async (t) => {
  const times = async () => [
    await field(t, 'current_eviction_exceeded_time'),
    await field(t, 'total_eviction_exceeded_time'),
  ]
  await t.see('before', times())
  await t.run(`
    CONFIG SET maxmemory 1
    SET k v
    DEBUG SLEEP 0.03`)
  await t.see(
    'during',
    (await times()).map((time) => time >= 25),
  )
  await t.run(`
    CONFIG SET maxmemory 1gb
    SET k v`)
  await t.see(
    'after',
    (await times()).map((time) => time >= 25),
  )
})
