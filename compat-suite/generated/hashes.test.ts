import { compareSequences } from '../harness/sequences'
import { hashes } from './families/hashes'
import { keys } from './families/keys'

compareSequences('hashes', hashes, keys)
