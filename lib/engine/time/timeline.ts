/**
 * The time by which keys age. The clock's date can jump while no time passes, as when fake timers go in or
 * come out. Keys keep their times on this line, so that one addition takes them all along.
 */
export class Timeline {
  /** The date less the time on this line, in milliseconds. */
  shift = 0
}
