import { compat } from '../harness'

compat(
  'LCS',
  `MSET a "the quick brown fox" b "a quiet brook of thorns"
   LCS a b
   LCS a b LEN
   LCS a b IDX
   LCS a b IDX MINMATCHLEN 3 WITHMATCHLEN
   LCS a none IDX
   LCS a b LEN IDX
   LCS a b MINMATCHLEN
   RPUSH l x
   LCS a l BOGUS`,
)

compat(
  'LCS refuses a pair that needs too much memory',
  `SETRANGE a 20000 x
   LCS a a LEN`,
)
