import recorded from '../../recorded/versions/7.0.json'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
