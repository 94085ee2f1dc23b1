import { checkOptions, wrongArgument } from '../controls/checks'

/** What `configure` takes. */
export interface Settings {
  /**
   * What `ioredis-double/jest` and `ioredis-double/vitest` do between tests. With `true`, the default, each test
   * starts with empty servers. With `'rollback'` it starts from what the `beforeAll` hooks of its own `describe`
   * blocks left. With `false` it starts from what the last test left.
   */
  autoReset?: boolean | 'rollback'
}

// On the global object, so that the choices outlive jest.resetModules().
const SETTINGS = Symbol.for('ioredis-double.settings')

/** @internal */
export const settings: Required<Settings> = ((globalThis as { [SETTINGS]?: Required<Settings> })[SETTINGS] ??= {
  autoReset: true,
})

/** Changes the settings that are given, for this test file or process. If any is wrong, it throws and changes none. */
export function configure(given: Settings): void {
  checkOptions('the argument of configure()', given, ['autoReset'])
  const { autoReset = settings.autoReset } = given
  if (typeof autoReset !== 'boolean' && autoReset !== 'rollback') {
    throw wrongArgument("'autoReset'", "true, false or 'rollback'", autoReset)
  }
  settings.autoReset = autoReset
}

/** The same as `configure({ autoReset: isOn })`. */
export function setAutoReset(isOn: boolean): void {
  if (typeof isOn !== 'boolean') throw wrongArgument('the argument of setAutoReset()', 'a boolean', isOn)
  settings.autoReset = isOn
}
