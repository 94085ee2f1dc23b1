import { inspect } from 'node:util'
import { closeHub } from '../clients/children/parent'
import { timingInForce, traffic } from '../clients/timing'
import { registry, resetAll } from '../controls/registry'
import { settings } from '../controls/settings'
import { transcripts } from '../controls/transcripts'
import { LostFixtures } from './lost-fixtures'
import { Rollback } from './rollback'

type Step = Promise<void> | undefined

const failureLog = (): typeof import('./failure-log') => require('./failure-log') as typeof import('./failure-log')

/** Commands that nobody awaited belong to the code that sent them, so they land first. No timer is involved. */
function afterDeliveries(step: () => void): Step {
  const atRest = timingInForce().whenAtRest()
  return atRest ? atRest.then(step) : void step()
}

/** What happens to the servers around the tests of one file. Each runner's entry calls it from hooks. */
export class Lifecycle {
  private readonly rollback = new Rollback()
  private readonly lostFixtures = new LostFixtures()
  private readonly said = new Set<string>()
  private runningTests = 0

  /** Whether `enterBlock` and `leaveBlock` are needed. */
  get rollsBack(): boolean {
    return settings.autoReset === 'rollback'
  }

  enterBlock(block: object): Step {
    return this.rollsBack ? afterDeliveries(() => this.rollback.enter(block)) : undefined
  }

  leaveBlock(block: object): Step {
    return this.rollsBack ? afterDeliveries(() => this.rollback.leave(block)) : undefined
  }

  beforeTest(): Step {
    if (this.runningTests++ > 0) return undefined
    if (settings.commandsOnFailure) failureLog().startLog()
    if (this.rollsBack) return afterDeliveries(() => this.rollback.beforeTest())
    this.rollback.abandon()
    if (settings.autoReset === false) return undefined
    for (const server of registry.servers.items) server.residents.reviewOptions()
    return void this.lostFixtures.beforeTest()
  }

  /** `errors` is the runner's own list for a test that has failed. */
  afterTest(errors: unknown[] | undefined): Step {
    if (--this.runningTests > 0) this.noteConcurrency()
    this.endLog(errors)
    // A runner skips our hook before a test whose `beforeAll` failed, and still runs this one.
    this.runningTests = Math.max(this.runningTests, 0)
    if (settings.autoReset === false) return undefined
    if (this.rollsBack) return afterDeliveries(() => this.rollback.afterTest())
    if (errors) this.explainLostFixture()
    return afterDeliveries(() => {
      resetAll()
      this.lostFixtures.afterReset()
    })
  }

  /** Without isolation, the next file has the same servers. */
  afterFile(): Step {
    closeHub()
    return afterDeliveries(() => {
      this.rollback.abandon()
      if (settings.autoReset !== false) resetAll()
    })
  }

  /** Tests of this file have run at the same time. */
  noteConcurrency(): void {
    if (settings.autoReset === false || registry.servers.items.length === 0) return
    this.sayOnce(
      'concurrency',
      'tests in this file run concurrently, so the automatic reset cannot keep their data apart, and may take it ' +
        'from one that is still running. Call configure({ autoReset: false }) and give each test keys or a Server ' +
        'of its own, or run them one at a time.',
    )
  }

  private endLog(errors: unknown[] | undefined): void {
    const { current } = transcripts
    // An exploration that outlasts its test has a transcript of its own.
    if (!current || traffic.override) return
    const log = errors && settings.commandsOnFailure && failureLog().logAsError(current, settings.commandsOnFailure)
    if (log) errors.push(log)
    if (this.runningTests <= 0) transcripts.current = undefined
  }

  private explainLostFixture(): void {
    const { missed } = this.lostFixtures
    if (missed === undefined) return
    this.sayOnce(
      'fixture',
      `this test looked for the key ${inspect(missed)}, which was set outside any test, as by beforeAll, and which ` +
        "the reset after an earlier test removed. Call configure({ autoReset: 'rollback' }) at the top of the file " +
        'to start each test from what beforeAll left.',
    )
  }

  private sayOnce(topic: string, message: string): void {
    if (!this.said.has(topic)) console.warn(`ioredis-double: ${message}`)
    this.said.add(topic)
  }
}
