import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { transfer } from './families/transfer'

compareSequences('transfer', transfer, keys, {
  templates: [
    '(RPUSH | SADD) <key> {<member>}',
    '(ZADD <key> <float> <member> | APPEND <key> <value> | INCR <key> | INCRBYFLOAT <key> 1)',
  ],
})
