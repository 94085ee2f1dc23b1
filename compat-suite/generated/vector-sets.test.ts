import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { vectorSets } from './families/vector-sets'

compareSequences('vector sets', vectorSets, keys)
