import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { strings } from './families/strings'

compareSequences('strings', strings, keys)
