import { compat } from '../harness'
import { snippets } from '../harness/lua-snippets'

compat(
  'every number is a double',
  snippets(String.raw`
    return 60*60*24*365*1000, math.floor(86400.5)*math.floor(365000.5), 2^53 + 1, 0x7fffffff + 1, #'abc' * 2^31
    return tostring(10/2), tostring(1700000000000+1), tostring(1e15), 1e100 .. '', 0.1 + 0.2 .. '', 1/0 .. ''
    return string.format('%d', 1700000000123), string.format('%d', 3.7), ('x'):rep(2.5)
    return 5%0, -5%3, 5%-3, 5.5%2, 5%(1/0), 2^-1, -2^2, (-8)^(1/3), 1^(0/0)
    return '10' + 5, '0x10' * 1, ' 1e2 ' - 0, 10 .. 20, -'2'
    return tostring(-0)
    local zero = 0 return tostring(-zero), tostring(zero * -1)
    return 0, -0, 1/-0, 0 * -1
    return -0, 0, 1/0
    local a = -0 local function f() return 1, 0 end return 0, f()
    return tonumber('1e'), tonumber(''), tonumber('0x'), tonumber('z', 36), tonumber('8', 8), tonumber('-1', 2), tonumber('inf'), tonumber('1\0')
    local t = {} for i = 1, 2, 0.25 do t[#t+1] = i end for i = '3', 1, -1 do t[#t+1] = i end return t
  `),
)

compat(
  'the syntax is that of Lua 5.1',
  snippets(String.raw`
    return 7//2
    return 1 & 2
    return 1 << 2
    return ~1
    local goto = 1 return goto
    goto done ::done::
    return '\z', '\x41', '\u{41}', '\65\0659'
    return '\256'
    local _ENV = {} return type(tostring)
    ;
    local a = 1;; return a
    while true do break local a end
    return [==[¶a]]b]==], 0xA, 1e2, .5, 3.
    return [[ [[ ]]
    local f = type¶(f)(1)
  `),
)

compat(
  'globals and library members',
  snippets(String.raw`
    local names = {} for name, value in pairs(_G) do names[#names+1] = name .. ':' .. type(value) end table.sort(names) return table.concat(names, ' ')
    local all = {} for _, library in ipairs({'string', 'table', 'math', 'os', 'coroutine'}) do for name in pairs(_G[library]) do all[#all+1] = library .. '.' .. name end end table.sort(all) return table.concat(all, ' ')
    return _VERSION, unpack({1, 2}), table.getn({1}), math.pow(2, 3), loadstring('return 1')()
    return table.unpack, table.pack, math.type, math.tointeger, string.pack, coroutine.isyieldable
    return rawlen
    return utf8
    return coroutine
  `),
)

compat(
  'compile errors',
  snippets(String.raw`
    local a = 1¶local b = = 2
    if true then¶¶return 1
    return 'abc¶'
    return 1x
    x
    a.b:c = 1
    f() = 1
    for i = 1 do end
    for a b
    break
    return function() return ... end
    --[[ open¶¶
    return {1,¶2
    local function f(a, 1) end
    return loadstring('return ' .. ('('):rep(300) .. '1' .. (')'):rep(300), '=s')
    return loadstring(('local a '):rep(201), '=s')
    return loadstring('return 1' .. (',1'):rep(249), '=s')
    return loadstring('return 1' .. (',1'):rep(248), '=s')
    return loadstring('x =')
    return loadstring('local a_rather_long_name, another_rather_long_name, and_one_more_for_good_measure =')
  `),
)

compat(
  'run-time errors',
  snippets(String.raw`
    local a¶¶return a.b
    local a = {}¶return a.b.c
    local a = {} a.b.c = 1
    local a return (function() return a.b end)()
    local a return (function() return a + 1 end)()
    local a = {} a:b()
    local a = {} return a[1][2]
    return nothing
    something = 1
    return {} .. 'a'
    local a, b = 'x' return a .. b .. 'c'
    return 'a' + 1
    local s = 'a' return -s
    return #5
    return 1 < 'a'
    return {} > {}
    return nil <= nil
    local t = {} t[nil] = 1
    local t = {} t[0/0] = 1
    for i = 'a', 2 do end
    for i = 1, {} do end
    for k in 5 do end
    for k in¶pairs(nil)¶do¶end
    for k in¶nil¶do¶local a¶end
    for k in next, 1 do end
    local a = 1 +¶{}¶+ 2
    local s = 'x' s.y = 1
    return ('x'):nothing()
    return next({}, 1)
    return select(0)
    return setmetatable(1, {})
  `),
)

compat(
  'metamethods',
  snippets(String.raw`
    local mt = {} for _, e in ipairs({'add', 'sub', 'mul', 'div', 'mod', 'pow', 'unm', 'concat'}) do mt['__' .. e] = function(a, b) return e .. type(a) .. type(b) end end local t = setmetatable({}, mt) return t+1, 1-t, t*t, t/'a', t%1, 2^t, -t, 1 .. 2 .. t
    local t = setmetatable({1}, {__len = function() return 9 end, __pairs = error, __index = function() return 1 end}) local n = 0 for _ in ipairs(t) do n = n + 1 end return #t, n
    local function yes() return 1 end local a, b, c = setmetatable({}, {__eq=yes}), setmetatable({}, {__eq=yes}), setmetatable({}, {__eq=function() return 1 end}) return a == b, a == c, a ~= b
    local mt = {__lt = function(a, b) return a[1] < b[1] end} local a, b = setmetatable({1}, mt), setmetatable({2}, mt) return a < b, a <= b, a >= b, pcall(function() return a < 1 end)
    local log = {} local t = setmetatable({}, {__newindex = log, __index = log}) t.a = 1 return t.a, rawget(t, 'a'), log
    local t = {} setmetatable(t, {__index = t}) return t.a
    local t = setmetatable({}, {__index = function(t, k) return t[k] end}) return t.a
    return setmetatable({}, {__call = function(self, ...) return ... end})(1, nil)
    return tostring(setmetatable({}, {__tostring = function() return 5 end}))
    local t = setmetatable({}, {__metatable = 'mine'}) return getmetatable(t), pcall(setmetatable, t, {})
    return getmetatable('').__index == string, getmetatable(1)
  `),
)

compat(
  'varargs and closures',
  snippets(String.raw`
    local function f(...) return arg end return f(1, nil, 3)
    local function f(...) return arg, ... end return f(1, nil)
    local function f(a, ...) return select('#', ...), (...), {...}, select(-1, ...) end return f(1, 2, nil, 4)
    local function f(a, b) local c return a, b, c end return f(1, 2, 3)
    local fs = {} for i = 1, 3 do fs[i] = function() i = i + 1 return i end end return fs[1](), fs[1](), fs[3]()
    local fs, i = {}, 0 while true do i = i + 1 local j = i fs[i] = function() return j end if i == 3 then break end end local k = 9 return fs[1](), fs[3]()
    local fs, i = {}, 0 repeat i = i + 1 local j = i fs[i] = function() return j end until j == 2 return fs[1](), fs[2]()
    local function f() return function() end end return f() == f()
    local t, i = {}, 1 i, t[i] = i + 1, 20 return t, i
    return #{unpack({}, 1, 7999)}
    return unpack({}, 1, 7997) == nil
  `),
)

compat(
  'coroutines',
  snippets(String.raw`
    local c = coroutine.create(function(a) local b = coroutine.yield(a + 1) return b * 2 end) return {coroutine.resume(c, 1)}, {coroutine.resume(c, 5)}, coroutine.status(c), coroutine.resume(c)
    local f = coroutine.wrap(function()¶error('inside') end)¶f()
    return coroutine.wrap(function() return pcall(coroutine.yield, 1) end)()
    return coroutine.yield(1)
    local c c = coroutine.create(function() return coroutine.running() == c, coroutine.resume(c) end) return coroutine.running(), coroutine.resume(c)
    return coroutine.create(type)
    return coroutine.wrap(function() for _ in coroutine.yield do end end)()
    return coroutine.wrap(function() local function done() end for _ in function() return done() end do end coroutine.yield(2) end)()
    return coroutine.wrap(function() return setmetatable({}, {__index = function() coroutine.yield() end}).a end)()
    return coroutine.resume(coroutine.create(function() error({1}) end))
    local t = {} for v in coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i) end end) do t[v] = v end return t
    local function f() return coroutine.wrap(f)() end return select(2, pcall(f)):sub(-16)
    return coroutine.wrap(function() for v in function() return coroutine.yield(1) end do end end)()
  `),
)

compat(
  'pcall, xpcall and error levels',
  snippets(String.raw`
    local function f(level) error('e', level) end¶local function g(level) f(level) end¶return select(2, pcall(g, 0)), select(2, pcall(g, 1)), select(2, pcall(g, 2)), select(2, pcall(g, 3))
    local function f() error('e', 2) end¶local function g() return f() end¶return pcall(g)
    return pcall(error)
    return pcall(error, {code = 1})
    return pcall(error, {err = 'text'})
    error(12)
    return pcall(nil)
    return pcall(error, {err = 5})
    return pcall(error, {err = true})
    return pcall(error, setmetatable({}, {__index = function(_, key) return key end}))
    local n = 0 return xpcall(error, function() n = n + 1 if n < 3 then error('again') end return n end)
    return pcall()
    return xpcall(function(...) return ... end, error, 1)
    return xpcall(function() local a = nil + 1 end, function(e) return 'got ' .. e, 2 end)
    return xpcall(error, error)
    return xpcall(error, nil)
    local function f() return 1 + f() end return xpcall(f, f)
    return assert(false)
    return assert(nil, {})
    return assert(1, 2, 3)
  `),
)

compat(
  'the order of pairs, and the length of tables with holes',
  snippets(String.raw`
    return {a=1, b=2, c=3, name=4, id=5, [1.5]=6, [true]=7, [-1]=8, 9, 10}
    local t = {} for i = 20, 1, -1 do t[i] = i end return t
    local t = {} for i = 1, 20 do t['key' .. i] = i end for i = 1, 20, 2 do t['key' .. i] = nil end t.z = 1 return t
    return #{1, nil, 3}, #{1, nil, 3, nil}, #{nil, nil, 3}, #{[1]=1, [2]=2, [4]=4}, #{nil}
    local t = {a=1, b=2, c=3} for k in pairs(t) do t[k] = nil end return next(t)
    local t = {} for i = 1, 6 do t[('long'):rep(20) .. i .. 'x'] = i end local order = {} for _, v in pairs(t) do order[#order+1] = v end return order
  `),
)

compat(
  'large functions and deep recursion',
  snippets(String.raw`
    local s = 'local t = {' for i = 1, 600 do s = s .. 'k' .. i .. '=' .. i .. '.5,' .. i .. ',' end return loadstring(s .. '} return #t, t.k600 + 0.25, type(t), ("x"):rep(2), t.k599 == 599.5', '=s')()
    local s = 'local t = {' for i = 1, 300 do s = s .. i .. ',' end return select(2, pcall(loadstring(s .. '} return t.a.b', '=s'))), select(2, pcall(loadstring(s .. '} t:m()', '=s'))), select(2, pcall(loadstring(s .. '} return _VERSION + 1', '=s')))
    local function f(n) if n == 0 then return 0 end return 1 + f(n - 1) end return f(15000)
    local function f() return 1 + f() end return f()
    local function f(n) if n == 0 then return 'done' end return f(n - 1) end return f(100000)
    local function f() return 1 + f() end return xpcall(f, function(e) return 'got ' .. e end)
    local depth = 0 local function f() depth = depth + 1 return 1 + f() end coroutine.resume(coroutine.create(f)) return depth
    local depth = 0 local function f() depth = depth + 1 for _ in f do end end return select(2, pcall(f)), depth
    local function f() return 1 + f() end return xpcall(f, function() return select(2, pcall(f)) end)
    local t = setmetatable({}, {__index = function(t, k) return t[k] end}) return xpcall(function() return t.a end, function(e) return e end)
    local depth = 0 local function f() depth = depth + 1 pcall(f) end f() return depth
  `),
)

compat(
  'loadstring takes no bytecode',
  snippets(String.raw`
    return loadstring('\27Lua\81\0\1\4\8\4\8\0', '=s')
    local pieces = {'return ', '1 + ', '2'} return load(function() return table.remove(pieces, 1) end)()
    return loadstring('return ...')(1, 2)
    return loadstring('error("e")')()
  `),
)
