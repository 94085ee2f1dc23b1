import { compareSequences } from '../harness/sequences'
import { sets } from './families/sets'
import { keys } from './families/keys'

compareSequences('sets', sets, keys)
