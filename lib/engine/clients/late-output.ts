import type { DoubleFormat } from '../../protocol/double-text'
import { ReplyWriter } from '../../protocol/reply-writer'
import type { Alarm, Scheduler } from '../time/scheduler'

/** Output that is held back as on a slow network. It leaves in the order in which it was written. */
export class LateOutput {
  private readonly parcels: { readonly writer: ReplyWriter; readonly alarm: Alarm; isDue: boolean }[] = []

  constructor(
    private readonly scheduler: Scheduler,
    private readonly doubleFormat: DoubleFormat,
    private readonly deliver: (parcel: ReplyWriter) => void,
  ) {}

  /** Where output must go so as not to overtake what is held, if anything is. */
  get tail(): ReplyWriter | undefined {
    return this.parcels.at(-1)?.writer
  }

  /** What is written from now on leaves no sooner than `dueAt`. */
  holdUntil(dueAt: number): void {
    const alarm = this.scheduler.setAlarm(dueAt, () => {
      parcel.isDue = true
      while (this.parcels[0]?.isDue) this.deliver(this.parcels.shift()!.writer)
    })
    const parcel = { writer: new ReplyWriter(this.doubleFormat), alarm, isDue: false }
    this.parcels.push(parcel)
  }

  /** Stops holding, and returns what was held. */
  release(): ReplyWriter[] {
    return this.parcels.splice(0).map(({ writer, alarm }) => {
      this.scheduler.cancel(alarm)
      return writer
    })
  }
}
