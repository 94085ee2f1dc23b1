// What is measured. Each loader returns a function that makes a client.
const Module = require('node:module')
const { dirname } = require('node:path')

/** Where each major of ioredis is installed. */
const IOREDIS = {
  5: dirname(require.resolve('ioredis/package.json')),
  6: dirname(require.resolve('../node_modules/ioredis/package.json')),
}

/** Makes `ioredis` mean one major for everything in this process. */
function useIoredis(major) {
  const resolve = Module._resolveFilename
  Module._resolveFilename = (request, ...rest) => resolve(request.replace(/^ioredis(?=\/|$)/, IOREDIS[major]), ...rest)
}

const SUBJECTS = {
  'ioredis-double'() {
    const Redis = require('..')
    return (options) => new Redis(options)
  },
  'ioredis-mock'() {
    const Redis = require('ioredis-mock')
    return () => new Redis()
  },
  'js-redis-server'() {
    const { createIoredisMock } = require('js-redis-server')
    return () => createIoredisMock()
  },
  'real Redis'() {
    const Redis = require('ioredis')
    const url = process.env.BENCH_REDIS_URL
    // Measurements flush their server, so they must never reach one on the default port.
    if (!url) throw new Error('BENCH_REDIS_URL is not set. Run this through npm run bench, which starts a Redis.')
    return (options) => new Redis(url, options)
  },
  'trivial server'() {
    const Redis = require('ioredis')
    const Connector = require('./trivial-server.cjs')
    return () => new Redis({ Connector })
  },
}

module.exports = { IOREDIS, SUBJECTS, useIoredis }
