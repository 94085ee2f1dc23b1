import { compareSequences } from '../harness/sequences'
import { keys } from './families/keys'
import { busyStream, streams } from './families/streams'

compareSequences('streams', streams, keys)
compareSequences('one busy stream', busyStream)
