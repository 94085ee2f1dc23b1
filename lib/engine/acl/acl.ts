import { User } from './user'

/** The server's users. */
export class Acl {
  readonly defaultUser = new User('default')
  readonly users = new Map([['default', this.defaultUser]])
}
