import { type RdbFormat, REDIS_8_FORMAT } from '../rdb/format'
import type { Traits } from './traits'

const FORMATS: [keyof Traits, RdbFormat][] = [
  ['writesRdb9', { magic: 'REDIS', version: 9 }],
  ['writesRdb10', { magic: 'REDIS', version: 10 }],
  ['writesRdb11', { magic: 'REDIS', version: 11 }],
  ['writesRdb13', { magic: 'REDIS', version: 13 }],
  ['writesValkeyRdb', { magic: 'VALKEY', version: 80 }],
]

export const formatOf = (traits: Traits): RdbFormat => FORMATS.find(([trait]) => traits[trait])?.[1] ?? REDIS_8_FORMAT
