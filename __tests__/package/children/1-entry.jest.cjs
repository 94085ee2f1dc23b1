require('ioredis-double/jest')
require('./suite.cjs')(globalThis)
