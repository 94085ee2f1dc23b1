// Settings with which ioredis reaches no server. The wording of Node's errors varies, so their codes are printed.
const Redis = require(process.env.IOREDIS)

const { hostname: host, port } = new URL(process.env.REDIS_URL)
const giveUp = { retryStrategy: () => null }

const SETTINGS = {
  'port NaN': { host, port: NaN },
  'port abc': { host, port: 'abc' },
  'port 70000': { host, port: 70000 },
  'port -1': { host, port: -1 },
  'port 1.5': { host, port: 1.5 },
  'port null': { host, port: null },
  'port 0': { host, port: 0 },
  'a malformed key': { host, port, tls: { key: 'not a key' } },
  'a malformed certificate': { host, port, tls: { cert: 'not a certificate' } },
  'an unknown TLS version': { host, port, tls: { minVersion: 'TLSv9' } },
  "an application's own cluster option": { host, port, cluster: { enabled: false } },
}

async function outcomeOf(redis) {
  const errors = []
  redis.on('error', (error) => errors.push(error.code?.replace(/^ERR_OSSL_.*/, 'ERR_OSSL') ?? error.message))
  const outcome = await redis.ping().catch(() => 'rejected')
  redis.disconnect()
  return [outcome, ...errors].join(', ')
}

async function main() {
  for (const [name, options] of Object.entries(SETTINGS)) {
    console.log(`${name}: ${await outcomeOf(new Redis({ ...options, ...giveUp }))}`)
  }
  const noRetry = { clusterRetryStrategy: () => null }
  console.log('a cluster on port 70000:', await outcomeOf(new Redis.Cluster([{ host, port: 70000 }], noRetry)))
  const dnsLookup = (name, done) => done(new Error(`No such name: ${name}`))
  console.log(
    'a failed lookup:',
    await outcomeOf(new Redis.Cluster([{ host: 'a.invalid' }], { ...noRetry, dnsLookup })),
  )
}

main()
