import { compareSequences } from '../harness/sequences'
import { bits } from './families/bits'
import { keys } from './families/keys'

compareSequences('bits', bits, keys)
