import recordedParameters from '../../recorded/parameters/7.2.json'
import recorded from '../../recorded/versions/7.2.json'
import type { RecordedParameters } from '../other-parameters'
import type { RecordedVersion } from './recorded-version'

export const facts = recorded as unknown as RecordedVersion
export const parameters = recordedParameters as unknown as RecordedParameters
