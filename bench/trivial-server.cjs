// The floor: ioredis over a server that reads ASCII requests, knows GET and SET, and agrees to all else.
const { EventEmitter } = require('node:events')

const data = new Map()

function answer([name, key, value]) {
  if (name === 'set') data.set(key, value)
  if (name === 'info') return '$11\r\nloading:0\r\n\r\n'
  if (name !== 'get') return name === 'ping' ? '+PONG\r\n' : '+OK\r\n'
  return data.has(key) ? `$${data.get(key).length}\r\n${data.get(key)}\r\n` : '$-1\r\n'
}

class Socket extends EventEmitter {
  writable = true
  setNoDelay() {}
  setKeepAlive() {}
  resume() {}

  write(request) {
    const lines = request.split('\r\n')
    let reply = ''
    for (let at = 0; at < lines.length - 1; at += 1 + 2 * Number(lines[at].slice(1))) {
      reply += answer([lines[at + 2], lines[at + 4], lines[at + 6]])
    }
    Promise.resolve().then(() => this.emit('data', Buffer.from(reply, 'latin1')))
  }
}

module.exports = class Connector {
  check = () => true
  connect = async () => (this.socket = new Socket())
  disconnect = () => Promise.resolve().then(() => this.socket.emit('close'))
}
