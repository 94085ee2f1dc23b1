import type { Uses } from '../../engine/handlers'
import { ValueCodecs } from '../../rdb/values'

export const codecsOf = ({ config, features }: Uses<'features'>): ValueCodecs =>
  new ValueCodecs(config.values, features.valueTypes)
