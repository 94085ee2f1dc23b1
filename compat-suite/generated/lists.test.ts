import { compareSequences } from '../harness/sequences'
import { lists } from './families/lists'
import { keys } from './families/keys'

compareSequences('lists', lists, keys)
