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
    return (options) => new Redis(process.env.BENCH_REDIS_URL, options)
  },
  'trivial server'() {
    const Redis = require('ioredis')
    const Connector = require('./trivial-server.cjs')
    return () => new Redis({ Connector })
  },
}

module.exports = { IOREDIS, SUBJECTS, useIoredis }
