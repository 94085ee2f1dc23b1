// An application with two clients: connect-redis on node-redis, and BullMQ on ioredis. They share one server.
require('ioredis-double/register')
const { configure, getServer } = require('ioredis-double')
const { Queue, Worker } = require('bullmq')
const { RedisStore } = require('connect-redis')
const express = require('express')
const session = require('express-session')
const { createClient } = require('redis')
const request = require('supertest')

configure({ intercept: ['node-redis'] })

const HOUR = 60 * 60 * 1000
const connection = { host: 'redis.invalid', port: 6379 }

function createApp(client, queue) {
  const store = new RedisStore({ client })
  return express()
    .use(session({ store, secret: 'for tests', resave: false, saveUninitialized: false, cookie: { maxAge: HOUR } }))
    .post('/login/:user', async (req, res) => {
      req.session.user = req.params.user
      await queue.add('welcome', { user: req.params.user })
      res.sendStatus(204)
    })
    .get('/me', (req, res) => (req.session.user ? res.send(req.session.user) : res.sendStatus(401)))
}

test('a login starts a job, and a session that lasts an hour', async () => {
  const client = await createClient({ socket: connection }).connect()
  const queue = new Queue('mail', { connection })
  const worker = new Worker('mail', async (job) => `Welcome, ${job.data.user}`, { connection })
  const sent = new Promise((resolve) => worker.on('completed', (job) => resolve(job.returnvalue)))
  const browser = request.agent(createApp(client, queue))

  await browser.post('/login/ada').expect(204)
  await browser.get('/me').expect(200, 'ada')
  expect(await sent).toBe('Welcome, ada')

  const server = getServer(connection)
  expect(Object.keys(server.dump())).toEqual(expect.arrayContaining([expect.stringMatching(/^sess:/), 'bull:mail:1']))

  server.clock.advance(HOUR + 1000)
  await browser.get('/me').expect(401)

  await Promise.all([worker.close(), queue.close(), client.close()])
})
