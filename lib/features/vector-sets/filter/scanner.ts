const SPACES = /[ \t-\r]*/y

/** A place in a text that is read from left to right. */
export class Scanner {
  position = 0

  constructor(readonly text: string) {}

  /** Empty at the end. */
  get next(): string {
    return this.text.charAt(this.position)
  }

  /** Consumes what a sticky pattern matches here, which may be nothing. */
  take(pattern: RegExp): string {
    pattern.lastIndex = this.position
    const found = pattern.exec(this.text)?.[0] ?? ''
    this.position += found.length
    return found
  }

  skipSpaces(): void {
    this.take(SPACES)
  }

  /** Consumes `word` if it comes next. */
  accept(word: string): boolean {
    const isNext = this.text.startsWith(word, this.position)
    if (isNext) this.position += word.length
    return isNext
  }

  /** Consumes text in the quotes that open here, and returns it with its escapes as they are, or nothing if it has no end. */
  quoted(): string | undefined {
    const quote = this.next
    const start = ++this.position
    for (; this.position < this.text.length; this.position += this.next === '\\' ? 2 : 1) {
      if (this.next === quote) return this.text.slice(start, this.position++)
    }
    this.position = this.text.length
    return undefined
  }
}
