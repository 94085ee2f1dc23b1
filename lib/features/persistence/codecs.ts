import type { Uses } from '../../engine/handlers'
import { ValueCodecs } from '../../rdb/values'
import { formatOf } from '../../engine/rdb-format'

export const codecsOf = ({ config, features, traits }: Uses<'features'>): ValueCodecs =>
  new ValueCodecs(config.values, features.valueTypes, formatOf(traits))
