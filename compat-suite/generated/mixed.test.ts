import { compareSequences } from '../harness/sequences'
import { bits } from './families/bits'
import { hashes } from './families/hashes'
import { keys } from './families/keys'
import { lists } from './families/lists'
import { sets } from './families/sets'
import { sortedSets } from './families/sorted-sets'
import { streams } from './families/streams'
import { strings } from './families/strings'

compareSequences('every type on the same keys', strings, keys, hashes, lists, sets, sortedSets, streams, bits)
