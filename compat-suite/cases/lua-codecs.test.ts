import { compat } from '../harness'
import { snippets } from '../harness/lua-snippets'

compat(
  'members of the codec libraries',
  snippets(String.raw`
    return cjson, cjson.new()
    return cmsgpack
    return struct, bit
  `),
)

compat(
  'cjson settings',
  snippets(String.raw`
    local j = cjson.new() return j.encode_max_depth(), j.decode_max_depth(), j.encode_number_precision(), j.encode_keep_buffer(), j.encode_invalid_numbers(), j.decode_invalid_numbers(), j.encode_sparse_array()
    return cjson.encode_max_depth(0)
    return cjson.encode_max_depth(1, 2)
    return cjson.encode_number_precision(15)
    return cjson.new().encode_sparse_array(true, -1)
    return cjson.encode_sparse_array('x')
    return cjson.encode_keep_buffer(1)
    return cjson.encode_keep_buffer({})
    return cjson.decode_invalid_numbers('null')
    local j = cjson.new() return j.encode_invalid_numbers('null'), j.encode(0/0), j.encode_invalid_numbers('on'), j.encode({1/0, -1/0, 0/0})
    local j = cjson.new() return j.encode_sparse_array(true), j.encode({[20]=1}), j.encode_sparse_array(nil, 0), j.encode({[20]=1})
    return cjson.encode_number_precision(3)
    return cjson.encode({math.pi, 1234}), cjson.new().encode(math.pi)
    return cjson.encode_number_precision(14)
  `),
)

compat(
  'cjson.encode',
  snippets(String.raw`
    return cjson.encode()
    return cjson.encode(1/0)
    return cjson.encode({[true]=1})
    return cjson.encode(type)
    return cjson.encode({[11]=1})
    return cjson.encode({[10]=1}), cjson.encode({[1.5]=1}), cjson.encode({[0]=1}), cjson.encode(nil), cjson.encode({})
    return cjson.encode({[2^31]=1}), cjson.encode({1, [2^32]=1}), cjson.encode({1e14, 1700000000123, 2^53, 0.1})
    local s = '' for i = 0, 255 do s = s .. string.char(i) end return cjson.encode(s), cjson.decode(cjson.encode(s)) == s
    return cjson.encode({name='job', data={1, 2, {x=cjson.null}}, attempts=3, delay=0, ok=false})
  `),
)

compat(
  'cjson.decode',
  snippets(String.raw`
    return cjson.decode('1', 2)
    return cjson.decode({})
    return cjson.decode('')
    return cjson.decode('1\0')
    return cjson.decode('11\0x')
    return cjson.decode('[1,]')
    return cjson.decode('{1')
    return cjson.decode('{"a" "b"')
    return cjson.decode('{"a":1]')
    return cjson.decode('1 null')
    return cjson.decode('["ab')
    return cjson.decode('["ab\\x"')
    return cjson.decode('["ab\\ud800x"')
    return cjson.decode('["\\u0000\\u00e9\\ud83d\\ude00\n"]')
    return cjson.decode('[+1,0x1F,-0x1p2,01,inf,-Infinity,NaN,1.,-.5,1e999,-0]')
    local j = cjson.new() j.decode_invalid_numbers(false) return j.decode('[-01]')
    return cjson.decode(' {"id":1,"name":null,"list":[true,false,{},[]],"id":2} ')
  `),
)

compat(
  'deep and cyclic tables',
  snippets(String.raw`
    local t = {} t[1] = t return cjson.encode(t)
    return cjson.decode(('['):rep(1001))
    local j, t = cjson.new(), {} t[1] = t j.encode_max_depth(1e5) return j.encode(t)
    local j, t = cjson.new(), {} t.a = t j.encode_max_depth(1e5) return j.encode(t)
    local j = cjson.new() j.decode_max_depth(1e5) return j.decode(('['):rep(1e4))
    local j = cjson.new() j.decode_max_depth(1e5) return j.decode(('{"a":'):rep(1e4))
    local t = {} t.a = t return cmsgpack.pack(t)
    return cmsgpack.unpack(('\145'):rep(3999))
    return cmsgpack.unpack(('\145'):rep(4000))
    return cmsgpack.unpack(('\129\1'):rep(5000))
    return select('#', cmsgpack.unpack(('\1'):rep(7999)))
    return cmsgpack.unpack(('\1'):rep(8000))
    return cmsgpack.pack(unpack({}, 1, 4001))
  `),
)

compat(
  'cmsgpack',
  snippets(String.raw`
    return cmsgpack.pack()
    return cmsgpack.pack(1, -1, -33, 200, -200, 70000, 2^32, -2^31-1, 2^63, -2^63, 1.5, 0.1, 1/0, 0/0)
    return cmsgpack.pack({}, nil, type, cjson.null, {1, nil, 3}, {a=1}, true)
    for _, n in ipairs({31, 32, 255, 256, 65535, 65536}) do local s = ('x'):rep(n) assert(cmsgpack.unpack(cmsgpack.pack(s)) == s) end return cmsgpack.pack(('x'):rep(65536)):sub(1, 6)
    local t = {} for i = 1, 65536 do t[i] = i end local p = cmsgpack.pack(t) return p:sub(1, 6), #cmsgpack.unpack(p)
    return cmsgpack.unpack('')
    return cmsgpack.unpack('\196\1a')
    return cmsgpack.unpack('\129\192\1')
    return cmsgpack.unpack('\207' .. ('\255'):rep(8))
    return cmsgpack.unpack('\221\255\255\255\255\1')
    local t = cmsgpack.unpack('\149\1\192\3\192\5') return t, #t
    return cmsgpack.unpack_one('\1\2')
    return cmsgpack.unpack_one('\1\2', 3)
    return cmsgpack.unpack_one('\1\2', -1)
    return cmsgpack.unpack_limit('\1\2', 0)
    return cmsgpack.unpack_limit('\1\2', 5, 1)
    return cmsgpack.unpack_limit('\1\2')
    return cmsgpack.unpack_limit()
  `),
)

compat(
  'struct',
  snippets(String.raw`
    return struct.pack('>bBhHlLTi3I9', -1, 257, -2, 3, -4, 2^63, 2^64, -1.5, -1)
    return struct.pack('c0sc2 xf>d', 'abc', 'd\0e', 'xyz', 0.1, 0.1)
    return struct.size('!bd'), struct.size('!4bd'), struct.size('!bi3'), struct.size('b3')
    return struct.pack('i33', 1)
    return struct.pack('i99999999999', 1)
    return struct.pack('!3')
    return struct.pack('z')
    return struct.pack('i')
    return struct.pack('c3', 'a')
    return struct.size('s')
    return struct.size('c0')
    return struct.unpack('i', 'a')
    return struct.unpack('b', 'a', 0)
    return struct.unpack('c0', 'a')
    return struct.unpack('bc0s', '\1ab\0')
    return struct.unpack('s', 'a')
    return struct.unpack('i9I9i0lL', ('\254'):rep(34))
    return struct.unpack(('b'):rep(8000), ('b'):rep(8000))
  `),
)

compat(
  'bit',
  snippets(String.raw`
    return bit.tobit(1.5), bit.tobit(2.5), bit.tobit(2^53+2), bit.tobit(1/0), bit.tobit(0/0), bit.tobit('0x10')
    return bit.tohex(255, -4), bit.tohex(1, 0), bit.tohex(1, 20), bit.tohex(-1)
    return bit.band(7, 6, 12), bit.bor(1, 2^31), bit.bxor(5, 1), bit.bnot(0), bit.bswap(0x12345678)
    return bit.lshift(1, 33), bit.rshift(-1, 0), bit.rshift(-1, 1), bit.arshift(-8, 1), bit.rol(-2, 4), bit.ror(1, 1)
    return bit.band()
    return bit.band(1, 'x', {})
    return bit.lshift()
    return bit.tohex(1, nil)
  `),
)

compat('bit.tohex with the least width', snippets('return bit.tohex(65535, -2^31)'))

compat(
  'the order of a map from cmsgpack, before and after changes',
  snippets(String.raw`
    return cjson.encode(cmsgpack.unpack('\131\161c\1\161a\2\161c\0'))
    local t = cmsgpack.unpack('\131\161c\1\161a\2\161b\3') t.a = nil t.d = 4 t.e = 5 return cjson.encode(t)
    local t = cmsgpack.unpack('\131\161c\1\161a\192\161b\3') t.d = 4 t.a = 5 return cjson.encode(t)
    local t = cmsgpack.unpack('\131\161c\1\1\2\161b\3') t[2] = 4 return #t, cjson.encode(t)
    local t = cmsgpack.unpack('\128') for i = 1, 20 do t['k' .. i] = i end return #t, t.k3, t.k20, t.k21, cjson.encode(t)
    local t = cmsgpack.unpack('\128') for i = 1, 70 do t['k' .. i] = i end return t.k64, t.k65, cjson.encode(t)
    local t = cmsgpack.unpack('\130\161c\1\161a\2') local first = next(t) t.b, t.z, t.y = 3, 4, 5 return first, cjson.encode(t)
  `),
)
