import { approximate, compat } from '../harness'
import { SAMPLES } from '../harness/samples'

compat('SAVE and LASTSAVE', async (t) => {
  await t.run(`
    SET k v
    SAVE
    BGSAVE later
    BGSAVE SCHEDULE now
    MULTI
    SAVE
    DISCARD`)
  const savedAt = (await t.main.send('~shape LASTSAVE')) as number
  await t.see('seconds since the save', Math.abs(Date.now() / 1000 - savedAt), approximate(2))
  await t.see('changes', /rdb_changes_since_last_save:(\d+)/.exec(await t.redis.info())![1])
})

for (const command of ['BGSAVE', 'BGREWRITEAOF']) {
  compat(command, async (t) => {
    await t.send(command)
    await t.until(async () => !/(bgsave|rewrite)_in_progress:1/.test(await t.redis.info('persistence')))
    await t.see('outcome', (await t.redis.info('persistence')).match(/\w+_status:\w+/g))
  })
}

compat('DEBUG RELOAD keeps every kind of value', async (t) => {
  await t.send(['FUNCTION', 'LOAD', `#!lua name=l\nredis.register_function('f', function() return 7 end)`])
  for (const lines of Object.values(SAMPLES)) {
    await t.run(`
      SELECT 5
      DEL k
      ${lines.join('\n')}
      PEXPIREAT k 4000000000000`)
    const before = await t.main.quietly('DEBUG DIGEST')
    await t.run(`
      DEBUG RELOAD
      TYPE k
      PEXPIRETIME k`)
    await t.see('unchanged', before === (await t.main.quietly('DEBUG DIGEST')))
  }
  await t.send('FCALL f 0')
})
