// The harness names the ioredis to use, and the server.
const Redis = require(process.env.IOREDIS)

exports.connect = (options) => new Redis(process.env.REDIS_URL, options)
