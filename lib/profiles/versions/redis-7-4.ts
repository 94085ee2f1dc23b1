import recorded from '../../recorded/versions/7.4.json'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
