import recorded from '../../recorded/versions/6.2.json'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
