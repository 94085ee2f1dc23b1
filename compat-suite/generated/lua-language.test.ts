import fc from 'fast-check'
import { compareSnippets, luaString } from '../harness/lua-snippets'
import { CHOSEN } from '../harness/version'

const words = (text: string) => fc.constantFrom(...text.split(' '))

const LOCALS = "local n, s, t, u = 7, '3', {1, 2, x = 5} local function f(...) return ... end"
const atom = words("0 1 2 3 0.5 1e15 2147483648 1700000000123 n n s t u t.x t.y t[1] '10' 'a' '' nil true false ...")
const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie('expression')
  const operator = words('+ - * / % .. == ~= < <= > >= and or and or')
  const binary = fc.tuple(inner, operator, inner).map((parts) => parts.join(' '))
  const wrapper = words('(@) -(@) not(@) #(@) f(@) f(@,1) #{@} type(@) tonumber(@) (@)^2 t[@] (@).x (@)() (\n@\n)')
  const wrapped = fc.tuple(wrapper, inner).map(([outer, text]) => outer.replace('@', () => text))
  return { expression: fc.oneof({ maxDepth: 3 }, atom, binary, binary, wrapped) }
})
compareSnippets(
  'expressions',
  expression.map((text) => `${LOCALS} return ${text}`),
)

const key = fc.oneof(
  fc.integer({ min: -1, max: 20 }).map(String),
  words("#t+1 #t+1 #t 0.5 1e10 true false 'a' 'b' 'id' 'name' 'delay' 'attempts'"),
)
const item = words('1 2 3 nil')
const operation = fc.tuple(key, item).map(([k, v]) => `t[${k}]=${v}`)
compareSnippets(
  'table operations',
  fc
    .tuple(fc.array(words('1 2 nil a=1 id=nil [3]=3 [7]=7 ...')), fc.array(operation, { maxLength: 50, size: 'max' }))
    .map(([fields, operations]) => `local t = {${fields}} ${operations.join(' ')} return #t, t`),
)

const PROGRAMS = [
  'local a , b = 1 , "x" \n if a < 2 then b = b .. a elseif a then return else a = - a end \n return a , b',
  'local t = { 1 , x = 2 ; [ 3 ] = 4 } \n for k , v in pairs ( t ) do \n t [ k ] = v * 2 \n end return t',
  'local o = { } function o : m ( a , ... ) \n return a , ... end \n return o : m "s" , o . m { }',
  'local n = 0 for i = 1 , 3 do \n repeat n = n + i break until true ; end --[[ c ]] \n return n , [[s]]',
  'local function f ( a ) while a do return # a end end \n do local b = f ( "ab" ) return not b end',
]
const stray = words(
  'end do local function return break ( ) { } [ ] [[ ]] [= = , ; . .. ... : :: " \' \\ -- ~ // 1 0x 1e a nil \n',
)
const mutation = fc.tuple(fc.nat(), fc.nat(1), fc.option(stray, { freq: 3 }))
const mutated = fc
  .tuple(fc.constantFrom(...PROGRAMS), fc.array(mutation, { minLength: 1, maxLength: 2 }))
  .map(([text, changes]) => {
    const tokens = text.split(' ')
    for (const [at, removed, added] of changes) tokens.splice(at % tokens.length, removed, ...(added ? [added] : []))
    return tokens.join(' ')
  })
/** The system's Lua, which Debian's Redis 6.0 uses, refuses this. */
const NESTED_LONG_BRACKET = /\[\[(?:(?!\]\]).)*\[\[/s
compareSnippets(
  'mutated source',
  mutated
    .filter((text) => CHOSEN !== '6.0' || !NESTED_LONG_BRACKET.test(text))
    .map((text) => `return assert(loadstring(${luaString(text)}, '=s'))()`),
)
