import { type SetEncoding, SetValue } from '../structures/set'
import type { EncodingLimits } from '../structures/value'
import { type Codec, readCounted } from './codec'
import { CorruptData, type RdbFormat, RdbType, Since } from './format'
import { decodeIntset, encodeIntset } from './intset'
import { decodeListpack, encodeListpack } from './listpack'

const TYPES = { intset: RdbType.setIntset, listpack: RdbType.setListpack, hashtable: RdbType.set }

const storedEncoding = ({ encoding }: SetValue, { version }: RdbFormat): SetEncoding =>
  encoding === 'listpack' && version < Since.setListpacks ? 'hashtable' : encoding

function setOf(members: readonly string[], startsAs: SetEncoding, limits: EncodingLimits): SetValue {
  const set = new SetValue(limits)
  set.encoding = startsAs
  for (const member of members) if (!set.add(member)) throw new CorruptData('a set has a member twice')
  return set
}

/** A packed set stays packed unless it has too many members, however long they are. */
function packedSetOf(members: readonly string[], encoding: 'intset' | 'listpack', limits: EncodingLimits): SetValue {
  const set = setOf(members, 'hashtable', limits)
  if (set.size <= limits[`set-max-${encoding}-entries`]) set.encoding = encoding
  return set
}

export const setCodec: Codec<SetValue> = {
  readers: {
    [RdbType.set](reader, limits) {
      const members = readCounted(reader, () => reader.string())
      return setOf(members, members.length > limits['set-max-intset-entries'] ? 'hashtable' : 'intset', limits)
    },
    [RdbType.setIntset]: (reader, limits) => packedSetOf(decodeIntset(reader.blob()), 'intset', limits),
    [RdbType.setListpack]: (reader, limits) => packedSetOf(decodeListpack(reader.blob()), 'listpack', limits),
  },

  typeOf: (set, format) => TYPES[storedEncoding(set, format)],

  write(writer, set) {
    const members = [...set.members()]
    const encoding = storedEncoding(set, writer.format)
    if (encoding === 'intset') return writer.string(encodeIntset(members))
    if (encoding === 'listpack') return writer.string(encodeListpack(members))
    writer.length(members.length)
    for (const member of members) writer.string(member)
  },
}
