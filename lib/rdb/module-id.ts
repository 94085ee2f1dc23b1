// The 64 bits that begin a module's data: nine characters of six bits each, and a version of ten.
import type { RdbReader } from './reader'

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'
const NAME_LENGTH = 9
const CHARACTER_BITS = 6n
const VERSION_BITS = 10n

export function moduleIdOf(name: string, version: number): bigint {
  const letters = [...name].reduce((bits, letter) => (bits << CHARACTER_BITS) | BigInt(ALPHABET.indexOf(letter)), 0n)
  return (letters << VERSION_BITS) | BigInt(version)
}

export function readModuleId(reader: RdbReader): { name: string; version: number } {
  const id = BigInt(reader.exactLength())
  let name = ''
  for (let letters = id >> VERSION_BITS; name.length < NAME_LENGTH; letters >>= CHARACTER_BITS)
    name = ALPHABET[Number(BigInt.asUintN(Number(CHARACTER_BITS), letters))] + name
  return { name, version: Number(BigInt.asUintN(Number(VERSION_BITS), id)) }
}
