import 'ioredis-double/vitest'
import * as vitest from 'vitest'
import suite from './suite.cjs'

suite(vitest)
