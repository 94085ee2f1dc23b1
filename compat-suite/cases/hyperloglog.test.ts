import { compat } from '../harness'

const fill = (key: string, count: number) =>
  `EVAL "for i = 1, ${count} do redis.call('pfadd', KEYS[1], KEYS[1] .. ':visitor:' .. i) end" 1 ${key}`
const digest = (key: string) => `EVAL "return redis.sha1hex(redis.call('get', KEYS[1]))" 1 ${key}`

compat(
  'a sparse HyperLogLog and its cached count',
  `PFADD h
   PFADD h
   GET h
   PFADD h a b "" "a longer element \\xff"
   PFADD h a
   GET h
   PFCOUNT h
   GET h
   PFCOUNT none
   PFDEBUG DECODE h
   PFDEBUG TODENSE h
   ${digest('h')}`,
)

compat(
  'sparse and dense values have the bytes and counts of Redis',
  `${fill('small', 1200)}
   ${fill('large', 4000)}
   PFDEBUG ENCODING small
   PFDEBUG ENCODING large
   ${digest('small')}
   ${digest('large')}
   PFCOUNT small large none
   PFMERGE copy small
   ${digest('copy')}
   PFMERGE copy large
   PFCOUNT copy
   ${digest('copy')}`,
)

compat(
  'hll-sparse-max-bytes',
  `CONFIG SET hll-sparse-max-bytes 24
   PFADD h a b
   STRLEN h
   PFADD h c
   STRLEN h
   CONFIG SET hll-sparse-max-bytes 3000`,
)

compat(
  'values that are not a HyperLogLog',
  `SET s text
   PFADD s a
   RPUSH l x
   PFCOUNT l
   PFADD h a
   APPEND h extra
   PFCOUNT h
   PFMERGE d h
   EXISTS d
   SETRANGE h 4 "\\x00"
   PFCOUNT h`,
)
