import { compareSequences } from '../harness/sequences'
import { hyperloglog } from './families/hyperloglog'
import { keys } from './families/keys'

compareSequences('hyperloglog', hyperloglog, keys)
