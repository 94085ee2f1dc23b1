import { compareSequences } from '../harness/sequences'
import { geo } from './families/geo'
import { keys } from './families/keys'

compareSequences('geo', geo, keys)
