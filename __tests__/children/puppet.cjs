// A child process or thread that runs the functions which its parent sends as text, and answers with their results.
const { parentPort } = require('node:worker_threads')

const answer = (message) => (parentPort ? parentPort.postMessage(message) : process.send(message))

;(parentPort ?? process).on('message', async ({ source, args }) => {
  try {
    answer({ value: await new Function('require', `return ${source}`)(require)(...args) })
  } catch (error) {
    answer({ error: error.message })
  }
})
