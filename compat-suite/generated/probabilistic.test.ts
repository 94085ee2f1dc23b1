import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { bloom, countMin, cuckoo, tDigest, topK } from './families/probabilistic'

compareSequences('Bloom filters', bloom, keys)
compareSequences('cuckoo filters', cuckoo, keys)
compareSequences('count-min sketches', countMin, keys)
compareSequences('top-k', topK, keys)
compareSequences('t-digests', tDigest, keys)
