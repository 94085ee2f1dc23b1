import { compat } from '../harness'
import { evaluating } from '../harness/lua-calls'

compat(
  'members and methods',
  evaluating(String.raw`
    local names = {} for name in pairs(string) do names[#names + 1] = name end return unpack(names)
    string.gfind == string.gmatch, getmetatable('').__index == string, ('x').nothing, ('abc'):len()
    ('x'):rep()
    ('x'):nothing()
    string.dump(1)
    string.dump(type)`),
)

compat(
  'slices, bytes and case',
  evaluating(String.raw`
    ('hello'):sub(2), ('hello'):sub(-3, -2), ('hello'):sub(0, 100), ('hello'):sub(4, 2), ('hello'):sub(-100, -50)
    ('hello'):sub(2.9, '4'), ('hello'):sub(2, 2^53), ('hello'):sub(1, 1/0), string.sub(12345, 2, 3)
    ('hello'):sub()
    ('a\0\255'):byte(1, -1)
    ('abc'):byte(10)
    ('abc'):byte(0)
    ('a'):rep(9000):byte(1, -1)
    select('#', ('a'):rep(7997):byte(1, -1))
    select('#', ('a'):rep(7998):byte(1, -1))
    string.char(), string.char(0, 255, '65', 66.9, 2^32 + 67)
    string.char(1, 256)
    ('aZ\233\255\181\223'):upper(), ('aZ\201'):lower(), ('a\0\200'):reverse(), string.len(1.5)
    ('x'):rep(2.5), ('x'):rep(-1), ('x'):rep(2^31), ('x'):rep(2^32 + 2), (''):rep(1000)
    string.upper({})`),
)

compat(
  'format',
  evaluating(String.raw`
    string.format('%d %d %i %5d|%-5d|%05d %+d % d %.3d %.0d', 1700000000123, 3.7, -3.7, 1, 1, -1, 1, 1, 1, 0)
    string.format('%d %d %d %d', 2^62, 2^63, 0/0, '0x10')
    string.format('%u %x %X %o %x %x %#x %#o %#x %#.0o', -1, -1, 2^63, 2^64, 1/0, -1/0, 255, 8, 0, 0)
    string.format('%f %.0f %.0f %.2f %10.3e %G %g %.17g', 1.5, 0.5, 2.5, 1e22, 12345.678, 1e-10, 1e5, 0.1)
    string.format('%#g %#.0f %#.0e %#.3g %#.1g %05f %E % g %f', 1, 1, 1, 100, 100000, 1/0, -1/0, 1/0, 0/0)
    string.format('%.99f %.99e %#.99g', 1e-90, 1e300, 0.0001234)
    local all = {} for i = 1, 200 do all[i] = string.format('%.99e %.99f', i * 1e-200, i * 1e-60) end return redis.sha1hex(table.concat(all))
    string.format('%c|%5c|%-5c|%05c|%05s|%.0s|%c', 0, 0, 0, 65, 'a', 'b', 2^32 + 65)
    string.format('%s|%5s|%.2s|%s|%%|\0', 'a\0b', 'a\0b', 'abc', 1e15), #string.format('%s', ('\0'):rep(100))
    string.format('%q %q', 'a\0\r\n"\\\200\1', 1.5)
    string.format('%d')
    string.format('%d', 'x')
    string.format('%s', {})
    string.format('%s', nil)
    string.format('%')
    string.format('%', 1)
    string.format('%5%', 1)
    string.format('%a', 1)
    string.format('%------d', 1)
    string.format('%100d', 1)
    string.format('%.100f', 1)`),
)

compat(
  'find and match',
  evaluating(String.raw`
    ('a.b'):find('.', 1, true)
    ('abc'):find('', 10)
    ('abc'):find('^b', -2)
    ('a\0b'):find('\0b')
    ('a\0b.'):find('\0.')
    ('a\0b'):find('%z.\0ignored')
    ('key:12:x'):find('(%a+):()(%d+)')
    ('  trim  '):match('^%s*(.-)%s*$'), ('a$b'):match('a$b'), ('a)'):find('a)')
    ('f(a(b)c)d'):match('%b()'), ('"a"b"'):match('%b""'), ('((a'):match('%b()')
    ('THE (quick) fox'):match('%f[%l]%a+%f[%A]'), ('ab'):find('%f[%z]')
    ('say "hi" x'):match('((["x])(.-)%2)')
    ('a]-^'):match('[]]'), ('a]-^'):match('[a-]+'), ('a]-^'):match('[^]a]+'), ('a]-^'):match('[%]%-]+')
    local all, counts = '', {} for i = 0, 255 do all = all .. string.char(i) end for c in ('acdglpsuwxzACDLPSUWXZ'):gmatch('.') do counts[#counts + 1] = all:gsub('[^%' .. c .. ']', '') end return unpack(counts)`),
)

compat(
  'mistakes in a pattern count only when reached',
  evaluating(String.raw`
    ('abc'):find('%')
    ('abc'):find('x%')
    ('abc'):find('[a')
    ('abc'):find('%b(')
    ('abc'):find('%fa')
    ('abc'):find('(a')
    ('abc'):gsub('(a', 'x')
    ('abc'):find('.)')
    ('abc'):find('(a%1)')
    ('abc'):find('%0')
    ('abc'):find(('()'):rep(33))`),
)

compat(
  'long subjects and patterns',
  evaluating(String.raw`
    #('a'):rep(300000):match('^(.-)$'), #(('a'):rep(300000) .. 'b'):match('(.*)ab')
    ('a'):rep(5000):find(('a?'):rep(5000))
    (('('):rep(50000) .. (')'):rep(50000)):find('%b()')`),
)

compat(
  'gmatch and gsub',
  evaluating(String.raw`
    local found = {} for k, v in ('a=1, b=2'):gmatch('(%w+)=(%w+)') do found[#found + 1] = k .. v end return unpack(found)
    local found = {} for word in ('ab c'):gmatch('%a*') do found[#found + 1] = word end return unpack(found)
    ('a^a'):gmatch('^a')()
    (''):gmatch('x')()
    ('abc'):gsub('%w', '%0%1%%%x', 2)
    ('abc'):gsub('', '-')
    ('abc'):gsub('b*', 1.5)
    ('aaa'):gsub('^a', '')
    ('abc'):gsub('()b', '%1%')
    ('abc'):gsub('.', 'x', -1)
    ('abc'):gsub('.', {a = 1, b = false})
    ('abc'):gsub('.', setmetatable({}, {__index = function(_, k) return k .. k end}))
    ('abc'):gsub('(.)(.)', function(a, b) return (b .. a):gsub('.', '%0.') end)
    ('abc'):gsub('.', string.byte)
    ('abc'):gsub('b', '%2')
    ('abc'):gsub('b', true)
    ('abc'):gsub('b', {b = {}})
    ('abc'):gsub('b', function() error('inside') end)
    coroutine.resume(coroutine.create(function() return ('a'):gsub('.', coroutine.yield) end))`),
)
