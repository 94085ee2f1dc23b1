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

compat(
  'STRALGO',
  `MSET a "the quick brown fox" b "a quiet brook of thorns"
   STRALGO LCS KEYS a b
   STRALGO LCS LEN STRINGS abcd acbd
   STRALGO lcs KEYS a b IDX MINMATCHLEN 3 WITHMATCHLEN
   STRALGO LCS KEYS a none IDX
   STRALGO LCS LEN IDX
   STRALGO LCS LEN IDX KEYS a b
   STRALGO LCS KEYS a b STRINGS a b
   STRALGO LCS KEYS a
   STRALGO junk
   RPUSH l x
   STRALGO LCS KEYS a l junk`,
)
