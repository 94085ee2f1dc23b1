export function line(name: string, value: string | number): string {
  return `${name}:${value}\r\n`
}

export function lines(fields: Record<string, string | number>): string {
  let text = ''
  for (const name in fields) text += line(name, fields[name])
  return text
}

/** Text from users, made safe to stand in a line. */
export const inline = (text: string): string => text.replace(/[\r\n]/g, '_')
