import { compat } from '../harness'

compat('a SHUTDOWN that is refused leaves the server up', async (t) => {
  await t.run(`
    SHUTDOWN ABORT
    SHUTDOWN abort ABORT
    SHUTDOWN ABORT NOW
    SHUTDOWN SAVE NOSAVE
    SHUTDOWN soon`)
  await t.run(`
    MULTI
    SHUTDOWN ABORT
    EXEC
    PING`)
})
