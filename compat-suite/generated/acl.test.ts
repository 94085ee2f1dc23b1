import { compareSequences } from '../harness/sequences'
import { acl } from './families/acl'

compareSequences('ACL rules', acl)
