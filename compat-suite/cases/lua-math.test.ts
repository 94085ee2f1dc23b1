import { compat } from '../harness'
import { evaluating } from '../harness/lua-calls'

compat(
  'members',
  evaluating(String.raw`
    local names = {} for name in pairs(math) do names[#names + 1] = name end return unpack(names)
    math.pi, math.huge, math.mod == math.fmod
    local names = {} for name in pairs(os) do names[#names + 1] = name end return unpack(names)`),
)

compat(
  'exact functions',
  evaluating(String.raw`
    math.floor(-0.5), math.ceil(-0.5), math.floor('3.7'), math.floor(1e300), math.abs(-2^53), math.sqrt(2), math.sqrt(-1)
    math.fmod(-7, 3), math.fmod(7, -3), math.fmod(1, 0), math.fmod(5.5, 1/0), math.deg(1), math.rad(33)
    math.modf(-3.75)
    math.modf(-3)
    math.modf(-1/0)
    math.frexp(-10)
    math.frexp(5e-324)
    math.frexp(1/0)
    math.ldexp(1, -1074), math.ldexp(3, -1075), math.ldexp(5e-324, 2097), math.ldexp(1, 1024), math.ldexp(0, 5000)
    math.max(1, '3', 2), math.min(0/0, 1), math.min(1, 0/0), math.pow(2, 10), math.pow(1, 0/0), math.pow(-1, 1/0)
    math.log(8, 2), math.log(0), math.log10(1000), math.exp(0)`),
)

compat(
  'transcendental functions to the digits that tostring shows',
  evaluating(String.raw`
    local shown = {} for name in ('sin cos tan asin acos atan sinh cosh tanh exp log log10'):gmatch('%w+') do shown[#shown + 1] = tostring(math[name](0.3)) end return unpack(shown)
    tostring(math.atan2(-1, -2)), tostring(math.pow(1.1, 2.7))`),
)

compat(
  'bad arguments',
  evaluating(String.raw`
    math.floor()
    math.floor('x')
    math.max()
    math.min(1, {})
    math.pow()
    math.fmod()
    math.atan2()
    math.ldexp()
    math.randomseed()`),
)

compat(
  'random numbers continue from one script to the next',
  evaluating(String.raw`
    math.randomseed(0)
    math.random(), math.random(100), math.random(-5, 5)
    math.random(), math.random(1.9)
    math.random(0)
    math.random(3, 2)
    math.random(1, 2, 3)
    math.random()
    math.randomseed(-5.5), math.random(-2^31, 2^31 - 1), math.random(2^31 - 1), math.random(0, 2^31 - 1)`),
)

compat(
  'os.clock advances within a script',
  evaluating(String.raw`
    local start = os.clock() while os.clock() - start < 0.002 do end return type(start), start > 0`),
)

compat(
  'scripts and functions share one random sequence, which outlives a flush',
  String.raw`EVAL "math.randomseed(7)" 0
   SCRIPT FLUSH
   EVAL "return math.random(1e9)" 0
   FUNCTION LOAD "#!lua name=dice\nredis.register_function('roll', function() return math.random(1e9) end)"
   FCALL roll 0
   EVAL "return math.random(1e9)" 0`,
)
