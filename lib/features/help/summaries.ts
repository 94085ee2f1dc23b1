import { HELP_SUMMARY } from './layout'
import { DATA_SUMMARIES } from './summaries-data'
import { JSON_SUMMARIES } from './summaries-json'
import { PROBABILISTIC_SUMMARIES } from './summaries-probabilistic'
import { TIME_SERIES_SUMMARIES } from './summaries-time-series'

/** A line for each of the other commands: its name, then what it does. */
const GENERAL_SUMMARIES = `
acl Manages users and their permissions
acl|cat Names the categories, or the commands in one
acl|deluser Removes users and disconnects them
acl|dryrun Tells whether a user could run a command
acl|genpass Makes up a random password
acl|getuser Describes a user
acl|list Shows every user as a line of rules
acl|load Replaces the users with those in the ACL file
acl|log Shows or clears the recent denials
acl|save Writes the users to the ACL file
acl|setuser Applies rules to a new or existing user
acl|users Names the users
acl|whoami Names this connection's user
asking Lets the next command use a slot being imported
auth Logs in
bgrewriteaof Starts compacting the append-only file
bgsave Starts writing a snapshot
client Inspects and controls connections
client|caching Opts the next command in or out of tracking
client|getname Reads this connection's name
client|getredir Tells which client gets this one's invalidations
client|id Gives this connection's number
client|info Describes this connection
client|kill Disconnects the clients that match
client|list Describes the connections
client|no-evict Exempts this connection from client eviction
client|no-touch Keeps this connection's reads from counting as use
client|pause Holds back commands for a time
client|reply Turns replies on or off
client|setinfo Records the client library's name or version
client|setname Names this connection
client|tracking Turns invalidation messages on or off
client|trackinginfo Describes this connection's tracking
client|unblock Ends another client's wait
client|unpause Ends a pause early
cluster Inspects and controls the cluster
cluster|addslots Gives slots to this node
cluster|addslotsrange Gives runs of slots to this node
cluster|bumpepoch Raises this node's epoch
cluster|count-failure-reports Counts the reports that a node is down
cluster|countkeysinslot Counts a slot's keys
cluster|delslots Forgets who owns some slots
cluster|delslotsrange Forgets who owns runs of slots
cluster|failover Promotes this replica
cluster|flushslots Gives up all of this node's slots
cluster|forget Drops a node from this one's view
cluster|getkeysinslot Names a slot's keys
cluster|info Sums up the cluster's health
cluster|keyslot Hashes a key to its slot
cluster|links Describes the connections to other nodes
cluster|meet Introduces another node
cluster|myid Gives this node's ID
cluster|myshardid Gives this shard's ID
cluster|nodes Describes every known node
cluster|replicas Describes a master's replicas
cluster|replicate Makes this node follow a master
cluster|reset Makes this node forget the cluster
cluster|saveconfig Writes the node file
cluster|set-config-epoch Gives a fresh node its epoch
cluster|setslot Changes a slot's owner or migration state
cluster|shards Describes each shard's slots and nodes
cluster|slaves The old name of CLUSTER REPLICAS
cluster|slots Tells which nodes serve each run of slots
command Describes every command
command|count Counts the commands
command|docs Gives commands' summaries and syntax
command|getkeys Picks out the keys in a command line
command|getkeysandflags Picks out the keys, with how each is used
command|info Gives commands' arity, flags and key positions
command|list Names the commands
config Reads and changes settings
config|get Reads the settings that match
config|resetstat Zeroes the counters that INFO shows
config|rewrite Writes the settings to the configuration file
config|set Changes settings, all or none
copy Duplicates a key
dbsize Counts this database's keys
debug Offers aids for testing
del Removes keys
discard Drops the commands queued since MULTI
dump Serialises a value for RESTORE
echo Sends back its argument
eval Runs Lua source
eval_ro Runs Lua source that may not write
evalsha Runs a cached script
evalsha_ro Runs a cached script that may not write
exec Runs the queued commands as one
exists Counts how many of some keys are there
expire Gives a key a lifetime in seconds
expireat Gives a key a deadline in Unix seconds
expiretime Reads a key's deadline in Unix seconds
failover Hands the master's role to a replica
fcall Runs a library function
fcall_ro Runs a library function that does not write
flushall Empties every database
flushdb Empties this database
function Manages Lua libraries
function|delete Removes a library
function|dump Serialises every library
function|flush Removes every library
function|kill Stops a running function that has not written
function|list Describes the libraries
function|load Installs a library from source
function|restore Installs libraries from a dump
function|stats Describes the running function and the engines
hello Picks the protocol, and can log in
info Reports the server's state
keys Names the keys that match a glob
lastsave Tells when the last snapshot was written
latency Reports on slow events
latency|doctor Explains the recorded spikes in prose
latency|graph Draws an event's spikes
latency|histogram Shows how commands' durations are spread
latency|history Lists an event's spikes
latency|latest Shows each event's last and worst spike
latency|reset Forgets recorded spikes
lolwut Shows a greeting and the version
memory Reports on memory use
memory|doctor Comments on memory use in prose
memory|malloc-stats Shows the allocator's own report
memory|purge Hands unused pages back to the system
memory|stats Breaks memory use down
memory|usage Estimates a key's size in bytes
migrate Sends keys to another server
module Manages native extensions
module|list Tells which modules the server has
module|load Brings in a module from a file
module|loadex Brings in a module with settings
module|unload Takes a module out
monitor Streams each command as it runs
move Hands a key over to the database with the given number
multi Begins queueing a transaction
object Shows how a key is held
object|encoding Names a value's representation
object|freq Reads a key's LFU counter
object|idletime Tells how many seconds a key has gone unused
object|refcount Counts the references to a value
persist Makes a key permanent
pexpire Gives a key a lifetime in milliseconds
pexpireat Gives a key a deadline in Unix milliseconds
pexpiretime Reads a key's deadline in Unix milliseconds
ping Checks that the server answers
psubscribe Joins the channels that match globs
psync Starts or resumes a replica's feed
pttl Tells how many milliseconds a key has left
publish Reaches everyone who listens on a channel
pubsub Reports on subscriptions
pubsub|channels Names the channels that have subscribers
pubsub|numpat Counts the subscribed globs
pubsub|numsub Counts channels' subscribers
pubsub|shardchannels Names the shard channels that have subscribers
pubsub|shardnumsub Counts shard channels' subscribers
punsubscribe Undoes PSUBSCRIBE
quit Hangs up
randomkey Picks a key at random
readonly Lets this connection read from a cluster replica
readwrite Undoes READONLY
rename Gives a key another name
renamenx Gives a key another name, if that is free
replconf Carries settings and offsets between replica and master
replicaof Follows a master, or stops following
reset Makes this connection as new
restore Makes a key from DUMP's output
restore-asking RESTORE into a slot being imported
role Tells whether this is a master or a replica
save Writes a snapshot and waits for it
scan Pages through the keys
script Manages cached scripts
script|debug Turns the Lua debugger on or off
script|exists Tells which scripts are cached
script|flush Forgets every script
script|kill Stops a running script that has not written
script|load Caches a script and gives its SHA-1
select Switches database
shutdown Stops the server
slaveof The old name of REPLICAOF
slowlog Reports on slow commands
slowlog|get Shows the newest slow commands
slowlog|len Counts the logged commands
slowlog|reset Empties the log
sort Orders a collection's elements, and can store them
sort_ro Orders a collection's elements
spublish Reaches the subscribers of a channel that belongs to a slot
ssubscribe Joins shard channels
subscribe Joins channels
sunsubscribe Leaves shard channels
swapdb Exchanges two databases' contents
sync Starts a replica's feed from a full copy
time Reads the server's clock
touch Marks keys as just used
ttl Tells how many seconds a key has left
type Names the kind of value at a key
unlink Removes keys, freeing their memory later
unsubscribe Leaves channels
unwatch Undoes WATCH
wait Waits until replicas have this connection's writes
waitaof Waits until this connection's writes are on disk
watch Makes the next EXEC fail if keys change
`

/** The commands that Redis 8.0.2 lacks. */
const OTHER_VERSIONS_SUMMARIES = `
client|capa Declares what this client can handle
client|import-source Lets this connection see expired keys during an import
cluster|cancelslotmigrations Stops the slot moves that this node began
cluster|flushslot Removes the keys of one slot
cluster|getslotmigrations Describes recent slot moves
cluster|migrateslots Moves whole slots to other nodes
cluster|migration Starts, cancels or describes a move of slots
cluster|slot-stats Gives figures for each slot
cluster|syncslots Used between nodes while slots move
clusterscan Walks through the keys of a whole cluster
commandlog Reports on slow commands, large requests and large replies
commandlog|get Shows the newest entries of one log
commandlog|len Counts the entries of one log
commandlog|reset Empties one log
delex Removes a key if its value or digest passes a test
delifeq Removes a key if it holds a given string
digest Hashes a string's value
hotkeys Finds the keys that cost the most
hotkeys|get Shows what has been measured
hotkeys|reset Forgets what has been measured
hotkeys|start Begins measuring keys
hotkeys|stop Ends measuring keys
msetex Sets several strings with one expiry
script|show Gives the source of a cached script
trimslots Removes the keys of slots that this node does not serve
vrange Lists a vector set's elements between two names
xackdel Acknowledges entries and removes them
xcfgset Sets how long a stream remembers its producers' ids
xdelex Removes entries, with a choice of what happens in groups
xidmprecord Notes a producer's id for an existing entry
`

let summaries: Map<string, string> | undefined

function toEntry(line: string): [string, string] {
  const space = line.indexOf(' ')
  return [line.slice(0, space), `${line.slice(space + 1)}.`]
}

/** One sentence on a command, such as `get` or `client|list`. */
export function summaryOf(name: string): string | undefined {
  summaries ??= new Map(
    (
      DATA_SUMMARIES +
      JSON_SUMMARIES +
      PROBABILISTIC_SUMMARIES +
      TIME_SERIES_SUMMARIES +
      GENERAL_SUMMARIES +
      OTHER_VERSIONS_SUMMARIES
    )
      .split('\n')
      .filter(Boolean)
      .map(toEntry),
  )
  return name.endsWith('|help') ? HELP_SUMMARY : summaries.get(name)
}
