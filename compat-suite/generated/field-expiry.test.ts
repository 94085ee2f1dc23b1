import { compareSequences } from '../harness/sequences'
import { fieldExpiry } from './families/field-expiry'
import { hashes } from './families/hashes'
import { keys } from './families/keys'
import { transfer } from './families/transfer'

compareSequences('field expiry', fieldExpiry)
compareSequences('field expiry among other commands', fieldExpiry, hashes, keys, transfer)
