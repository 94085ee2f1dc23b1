// Jest's global teardown, after start-valkey.mjs.
export default () => globalThis.stopValkey()
