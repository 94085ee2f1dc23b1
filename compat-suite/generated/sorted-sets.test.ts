import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { lexicalSkiplists, skiplists, sortedSets } from './families/sorted-sets'

compareSequences('sorted sets', sortedSets, keys)
compareSequences('sorted sets as skiplists', skiplists)
compareSequences('lexical ranges over skiplists', lexicalSkiplists)
