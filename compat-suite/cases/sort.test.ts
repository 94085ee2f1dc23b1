import { compat } from '../harness'

compat(
  'SORT by value',
  `RPUSH l 10 2 -1.5 02 ""
   SORT l
   SORT l DESC LIMIT 1 2
   SORT_RO l ALPHA
   SORT l LIMIT 9 1
   SORT_RO l STORE d
   RPUSH l x
   SORT l
   SORT none
   SET s v
   SORT s`,
)

compat(
  'SORT with BY, GET and STORE',
  `RPUSH l a b c
   MSET w:a 3 w:b 1
   HSET h:a name Zoe
   HSET h:c name Ann
   SORT l BY w:* GET # GET h:*->name
   SORT l BY h:*->name ALPHA DESC
   SORT l BY nosort DESC LIMIT 0 2
   SORT l BY w:* GET w:* STORE d
   LRANGE d 0 -1
   SORT none STORE d
   EXISTS d`,
)

compat(
  'an unsorted set is sorted for STORE and for scripts',
  `SADD s c a b
   SORT s BY nosort
   SORT s BY nosort STORE d
   LRANGE d 0 -1
   EVAL "return redis.call('sort', KEYS[1], 'by', 'nosort')" 1 s
   ZADD z 1 c 2 a 3 b
   SORT z BY nosort DESC LIMIT 1 5`,
)

compat(
  'what counts as a number',
  `RPUSH l +5 .5 "7\\x00z" -inf
   SORT l
   RPUSH hex 0x10
   SORT hex
   RPUSH spaced " 4"
   SORT spaced
   RPUSH nan nan
   SORT nan
   RPUSH tiny 1e-310
   SORT tiny
   RPUSH far 1e999 1e-999
   SORT far`,
)
