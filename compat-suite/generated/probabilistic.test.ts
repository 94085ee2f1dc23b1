import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { bloom, coarseDigests, countMin, cuckoo, fineDigests, topK } from './families/probabilistic'

compareSequences('Bloom filters', bloom, keys)
compareSequences('cuckoo filters', cuckoo, keys)
compareSequences('count-min sketches', countMin, keys)
compareSequences('top-k', topK, keys)
compareSequences('fine t-digests', fineDigests, keys)
compareSequences('coarse t-digests', coarseDigests, keys)
