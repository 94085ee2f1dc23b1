import { compat } from '../harness'
import { evaluating } from '../harness/lua-calls'

compat(
  'members',
  evaluating(String.raw`
    local names = {} for name in pairs(table) do names[#names + 1] = name end return unpack(names)`),
)

compat(
  'concat',
  evaluating(String.raw`
    table.concat({}), table.concat({1, 'a', 2.5}, '\0'), table.concat({1, 2, 3}, 0, 2), table.concat({1, 2}, ',', 3, 2)
    table.concat({1, {}})
    table.concat({1}, '', 1, 2)
    table.concat(nil, {})
    table.concat(setmetatable({}, {__index = {1}}), '', 1, 1)`),
)

compat(
  'insert and remove',
  evaluating(String.raw`
    local t = {1, 2} table.insert(t, 3) table.insert(t, 1, 0) table.insert(t, 7, 'x') return unpack(t, 0, 8)
    local t = {1, 2} table.insert(t, -1, 'x') return unpack(t, -2, 4)
    table.insert({}, 1)
    table.insert({})
    table.insert({}, 1, 2, 3)
    table.insert({}, 'x', 2)
    table.insert(math, 1)
    local t = {1, 2, 3, 4} return table.remove(t), table.remove(t, 1), unpack(t)
    table.remove({})
    table.remove({1, 2}, 5)
    table.remove({[0] = 1}, 0)`),
)

compat(
  'sizes and visits',
  evaluating(String.raw`
    table.getn({1, 2, n = 5}), table.maxn({1, [7.5] = 1, ['9'] = 1}), table.maxn({[-1] = 1})
    table.setn({}, 1)
    table.getn('x')
    local seen = '' table.foreach({1, 2, a = 3, b = 4}, function(k, v) seen = seen .. k .. v end) return seen
    table.foreach({1, 2}, function() return false, 1 end)
    table.foreachi({5, 6, 7}, function(i, v) if i == 2 then return v end end)
    table.foreachi({1}, function() end)
    table.foreach({}, 1)`),
)

compat(
  'sort',
  evaluating(String.raw`
    local t = {5, 3, 9, 1, 1, -2, 7} table.sort(t) return unpack(t)
    local t = {'b', 'a', '', 'ab', 'c'} table.sort(t, nil) return unpack(t)
    local t = {} for i = 1, 60 do t[i] = i end table.sort(t, function(a, b) return a % 4 < b % 4 end) return table.concat(t, ' ')
    local t, log = {4, 8, 1, 7, 3, 9, 2, 6, 5}, '' table.sort(t, function(a, b) log = log .. a .. b .. ' ' return a > b end) return log
    local m, t = {__lt = function(a, b) return a[1] < b[1] end}, {} for i = 1, 5 do t[i] = setmetatable({-i}, m) end table.sort(t) return t[1][1]
    table.sort({1, 2, 3, 4, 5}, function() return true end)
    table.sort({1, 1, 1, 1, 1}, function(a, b) return a <= b end)
    table.sort({1, 2}, 1)
    table.sort({1, 'a'})
    table.sort({{}, {}})`),
)
