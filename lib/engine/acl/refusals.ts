// The words in which a denial is told.
import { beforeNul } from '../../protocol/bytes'
import type { Traits } from '../traits'
import type { Denial } from './permissions'
import type { User } from './user'

/** As ACL DRYRUN tells it. */
export function explain(
  { reason, object, index }: Denial,
  argv: readonly string[],
  user: User,
  traits: Traits,
): string {
  const subject = traits.aclRefusesAnonymously ? 'This user' : `User ${user.name}`
  if (reason === 'database') return `${subject} has no permissions to access database ${beforeNul(argv[index])}`
  const verb = reason === 'command' ? 'run' : 'access'
  return `${subject} has no permissions to ${verb} the '${beforeNul(object)}' ${reason}`
}

/** As the refused client is told it, which names no key or channel. */
export function explainBriefly({ reason, object }: Denial, user: User, traits: Traits): string {
  if (traits.aclRefusesAnonymously) {
    if (reason !== 'command') return `this user has no permissions to access one of the ${reason}s used as arguments`
    const ending = traits.subcommandsAreArguments ? ' or its subcommand' : ''
    return `this user has no permissions to run the '${object}' command${ending}`
  }
  if (reason === 'command') return `User ${user.name} has no permissions to run the '${object}' command`
  return `No permissions to access ${reason === 'database' ? reason : `a ${reason}`}`
}

export function explainToScript(denial: Denial, user: User, traits: Traits): string {
  if (!traits.aclRefusesAnonymously) return `ACL failure in script: ${explainBriefly(denial, user, traits)}`
  const subject = 'The user executing the script'
  if (denial.reason === 'command') return `${subject} can't run this command or subcommand`
  return denial.reason === 'key'
    ? `${subject} can't access at least one of the keys mentioned in the command arguments`
    : `${subject} can't publish to the channel mentioned in the command`
}
