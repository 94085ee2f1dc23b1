import recorded from '../../recorded/versions/valkey-8.1.json'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
