import { compareSequences } from '../harness/sequences'
import { lcs } from './families/lcs'
import { keys } from './families/keys'

compareSequences('lcs', lcs, keys)
