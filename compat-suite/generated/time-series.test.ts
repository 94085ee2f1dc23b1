import { compareSequences } from '../harness/sequences'
import { compactions, ruleTies, timeSeries } from './families/time-series'

compareSequences('time series', timeSeries)
compareSequences('rules between time series', ruleTies)
compareSequences('compactions by sum and first', compactions('sum', 'first'))
compareSequences('compactions by twa and std.s', compactions('twa', 'std.s'))
