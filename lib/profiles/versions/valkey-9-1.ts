import recordedParameters from '../../recorded/parameters/valkey-9.1.json'
import recorded from '../../recorded/versions/valkey-9.1.json'
import type { RecordedParameters } from '../other-parameters'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
export const parameters = recordedParameters as unknown as RecordedParameters
