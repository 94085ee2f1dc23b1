/** A line for each command that works on a type of value: its name, then what it does. */
export const DATA_SUMMARIES = `
append Adds bytes to the end of a string
bitcount Counts a string's 1 bits
bitfield Reads and writes integers packed in a string
bitfield_ro Reads integers packed in a string
bitop Combines strings bit by bit into a new key
bitpos Locates the first 0 or 1 bit
blmove LMOVE that waits for an element
blmpop LMPOP that waits for an element
blpop Takes a list's head, waiting for one if need be
brpop Takes a list's tail, waiting for one if need be
brpoplpush RPOPLPUSH that waits for an element
bzmpop ZMPOP that waits for a member
bzpopmax ZPOPMAX that waits for a member
bzpopmin ZPOPMIN that waits for a member
decr Subtracts 1 from a counter
decrby Subtracts an amount from a counter
geoadd Stores named positions
geodist Measures how far apart two members are
geohash Gives members' positions as geohash text
geopos Gives members' coordinates
georadius Finds or stores the members near a point
georadius_ro Finds the members near a point
georadiusbymember Finds or stores the members near another
georadiusbymember_ro Finds the members near another
geosearch Finds the members within a circle or box
geosearchstore Saves a GEOSEARCH result under a key
get Reads a string
getbit Reads one bit
getdel Reads a string and removes it
getex Reads a string and changes its expiry
getrange Reads part of a string
getset Swaps a string for a new one
hdel Removes hash fields
hexists Tells whether a hash has a field
hexpire Gives fields a lifetime in seconds
hexpireat Gives fields a deadline in Unix seconds
hexpiretime Reads fields' deadlines in Unix seconds
hget Reads a hash field
hgetall Reads a whole hash
hgetdel Reads fields and removes them
hgetex Reads fields and changes their expiry
hincrby Adds an integer to a field
hincrbyfloat Adds a decimal number to a field
hkeys Lists a hash's field names
hlen Counts a hash's fields
hmget Reads several fields
hmset Writes several fields
hpersist Makes fields permanent
hpexpire Gives fields a lifetime in milliseconds
hpexpireat Gives fields a deadline in Unix milliseconds
hpexpiretime Reads fields' deadlines in Unix milliseconds
hpttl Tells how many milliseconds fields have left
hrandfield Picks fields at random
hscan Pages through a hash
hset Writes hash fields
hsetex Writes fields together with their expiry
hsetnx Writes a field unless it is there
hstrlen Measures a field's value in bytes
httl Tells how many seconds fields have left
hvals Lists a hash's values
incr Adds 1 to a counter
incrby Adds an amount to a counter
incrbyfloat Adds a decimal number to a string
lcs Gives the longest subsequence that two strings share
lindex Reads the list element at a position
linsert Puts an element beside another
llen Counts a list's elements
lmove Carries an element from one list to another
lmpop Takes elements from the first list that has any
lpop Takes elements from a list's head
lpos Locates an element in a list
lpush Puts elements at a list's head
lpushx LPUSH, only if the list is there
lrange Reads a stretch of a list
lrem Removes occurrences of an element
lset Overwrites the element at a position
ltrim Cuts a list down to a stretch
mget Reads several strings
mset Writes several strings
msetnx Writes several strings, if all the keys are new
pfadd Counts elements into a HyperLogLog
pfcount Estimates how many distinct elements were counted
pfdebug Inspects a HyperLogLog's representation
pfmerge Unites HyperLogLogs under one key
pfselftest Checks the HyperLogLog code
psetex Writes a string with a lifetime in milliseconds
rpop Takes elements from a list's tail
rpoplpush Carries one list's tail to another's head
rpush Puts elements at a list's tail
rpushx RPUSH, only if the list is there
sadd Puts members in a set
scard Counts a set's members
sdiff Gives the members that only the first set has
sdiffstore Saves an SDIFF result under a key
set Writes a string
setbit Writes one bit
setex Writes a string with a lifetime in seconds
setnx Writes a string if the key is new
setrange Writes bytes at an offset
sinter Gives the members that sets share
sintercard Counts the members that sets share
sinterstore Saves an SINTER result under a key
sismember Tells whether a set has a member
smembers Reads a whole set
smismember Tells which of some members a set has
smove Takes a member out of one set and puts it in a second
spop Takes random members out of a set
srandmember Picks members at random
srem Removes set members
sscan Pages through a set
strlen Measures a string in bytes
substr The old name of GETRANGE
sunion Gives the members found in any of some sets
sunionstore Saves an SUNION result under a key
vadd Stores a vector under a name
vcard Counts a vector set's elements
vdim Gives a vector set's dimension
vemb Reads an element's vector
vgetattr Reads an element's attributes
vinfo Describes a vector set
vismember Tells whether a vector set has an element
vlinks Lists an element's neighbours in the graph
vrandmember Picks vector set elements at random
vrem Removes a vector set element
vsetattr Writes an element's attributes
vsim Finds the elements nearest to a vector
xack Marks entries as handled by a group
xadd Puts an entry at a stream's end
xautoclaim Finds idle pending entries and hands them to a consumer
xclaim Hands named pending entries to a consumer
xdel Removes stream entries
xgroup Manages consumer groups
xgroup|create Starts a group at an ID
xgroup|createconsumer Registers a name that a group can deliver to
xgroup|delconsumer Drops a consumer and its pending entries
xgroup|destroy Drops a group
xgroup|setid Moves a group's reading position
xinfo Describes streams and their readers
xinfo|consumers Describes a group's consumers
xinfo|groups Describes a stream's groups
xinfo|stream Describes a stream
xlen Counts a stream's entries
xpending Shows what a group has yet to acknowledge
xrange Reads entries between two IDs
xread Reads entries after an ID, and can wait for them
xreadgroup Reads entries as a group's consumer
xrevrange XRANGE, newest first
xsetid Overwrites a stream's last ID
xtrim Drops a stream's oldest entries
zadd Writes members with scores
zcard Counts a sorted set's members
zcount Counts the members between two scores
zdiff Gives the members that only the first sorted set has
zdiffstore Saves a ZDIFF result under a key
zincrby Adds to a member's score
zinter Gives the members that sorted sets share
zintercard Counts the members that sorted sets share
zinterstore Saves a ZINTER result under a key
zlexcount Counts the members between two strings
zmpop Takes members from the first sorted set that has any
zmscore Reads several scores
zpopmax Takes the top-scoring members
zpopmin Takes the bottom-scoring members
zrandmember Picks sorted set members at random
zrange Reads members by rank, score or name
zrangebylex Reads the members between two strings
zrangebyscore Reads the members between two scores
zrangestore Saves a ZRANGE result under a key
zrank Gives a member's position from the bottom
zrem Removes sorted set members
zremrangebylex Removes the members between two strings
zremrangebyrank Removes the members between two positions
zremrangebyscore Removes the members between two scores
zrevrange Reads members by position from the top
zrevrangebylex ZRANGEBYLEX, backwards
zrevrangebyscore ZRANGEBYSCORE, backwards
zrevrank Gives a member's position from the top
zscan Pages through a sorted set
zscore Reads a member's score
zunion Gives the members found in any of some sorted sets
zunionstore Saves a ZUNION result under a key
`
