/** A line for each command of the probabilistic types: its name, then what it does. */
export const PROBABILISTIC_SUMMARIES = `
bf.add Puts one item in a Bloom filter
bf.card Counts the items that a Bloom filter has taken as new
bf.debug Describes each layer of a Bloom filter
bf.exists Says whether a Bloom filter may hold an item
bf.info Gives a Bloom filter's size and settings
bf.insert Puts items in a Bloom filter, with settings for a new one
bf.loadchunk Rebuilds a Bloom filter from a piece that BF.SCANDUMP gave
bf.madd Puts several items in a Bloom filter
bf.mexists Says of several items whether a Bloom filter may hold them
bf.reserve Makes an empty Bloom filter for a capacity and an error rate
bf.scandump Gives the next piece of a Bloom filter's bytes
cf.add Puts one item in a cuckoo filter, even if it is there
cf.addnx Puts one item in a cuckoo filter that does not seem to hold it
cf.compact Moves a cuckoo filter's items into fewer tables
cf.count Estimates how often a cuckoo filter holds an item
cf.debug Describes a cuckoo filter in one line
cf.del Takes one copy of an item out of a cuckoo filter
cf.exists Says whether a cuckoo filter may hold an item
cf.info Gives a cuckoo filter's size and settings
cf.insert Puts items in a cuckoo filter, with a capacity for a new one
cf.insertnx Puts those items in a cuckoo filter that it does not seem to hold
cf.loadchunk Rebuilds a cuckoo filter from a piece that CF.SCANDUMP gave
cf.mexists Says of several items whether a cuckoo filter may hold them
cf.reserve Makes an empty cuckoo filter for a capacity
cf.scandump Gives the next piece of a cuckoo filter's bytes
cms.incrby Raises the counts of items in a count-min sketch
cms.info Gives a count-min sketch's dimensions and total
cms.initbydim Makes a count-min sketch of a width and a depth
cms.initbyprob Makes a count-min sketch for an error and its probability
cms.merge Sets a count-min sketch to a weighted sum of sketches
cms.query Estimates the counts of items in a count-min sketch
tdigest.add Puts observations in a t-digest
tdigest.byrank Estimates the values at ranks, from the lowest
tdigest.byrevrank Estimates the values at ranks, from the highest
tdigest.cdf Estimates the shares of observations below values
tdigest.create Makes an empty t-digest
tdigest.info Gives a t-digest's size and counts
tdigest.max Gives a t-digest's highest observation
tdigest.merge Combines t-digests into one
tdigest.min Gives a t-digest's lowest observation
tdigest.quantile Estimates the values below which shares of the observations lie
tdigest.rank Estimates the ranks of values, from the lowest
tdigest.reset Empties a t-digest
tdigest.revrank Estimates the ranks of values, from the highest
tdigest.trimmed_mean Estimates the mean of the observations between two quantiles
topk.add Counts one arrival of each item in a top-k
topk.count Estimates the counts of items in a top-k
topk.incrby Counts several arrivals of each item in a top-k
topk.info Gives a top-k's settings
topk.list Gives the items that lead a top-k
topk.query Says whether items are among those that lead a top-k
topk.reserve Makes an empty top-k
`
