import recorded from '../../recorded/versions/8.6.json'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
