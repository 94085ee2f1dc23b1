import { compareSequences } from '../harness/sequences'
import { besideExpiry, fieldExpiry } from './families/field-expiry'
import { keys } from './families/keys'
import { transfer } from './families/transfer'

compareSequences('field expiry', fieldExpiry)
compareSequences('field expiry among other commands', fieldExpiry, besideExpiry, keys, transfer)
