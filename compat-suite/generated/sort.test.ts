import { compareSequences } from '../harness/sequences'
import { sort } from './families/sort'
import { keys } from './families/keys'

compareSequences('sort', sort, keys)
