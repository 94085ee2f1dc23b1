import { compareSequences } from '../harness/sequences'
import { strings } from './families/strings'
import { transactions } from './families/transactions'

compareSequences('transactions', transactions, strings)
