import { compat } from '../harness'

compat('a SHUTDOWN that is refused leaves the server up', async (t) => {
  await t.run('SHUTDOWN ABORT\nSHUTDOWN abort ABORT\nSHUTDOWN ABORT NOW\nSHUTDOWN SAVE NOSAVE\nSHUTDOWN soon')
  await t.run('MULTI\nSHUTDOWN ABORT\nEXEC\nPING')
})
