/** A line for each command of the time-series module: its name, then what it does. */
export const TIME_SERIES_SUMMARIES = `
timeseries.refreshcluster Makes this node's queries by label cover every shard
ts.add Stores one sample, in a new series if need be
ts.alter Changes the settings or labels of a series
ts.create Makes an empty series
ts.createrule Starts summarising one series into another
ts.decrby Stores a sample that is the newest one less an amount
ts.del Removes the samples between two times
ts.deleterule Stops summarising one series into another
ts.get Gives the newest sample of a series
ts.incrby Stores a sample that is the newest one plus an amount
ts.info Describes the settings, size and rules of a series
ts.madd Stores several samples in series that exist
ts.mget Gives the newest sample of each series with certain labels
ts.mrange Reads the series with certain labels between two times, oldest first
ts.mrevrange Reads the series with certain labels between two times, newest first
ts.queryindex Names the series with certain labels
ts.range Reads a series between two times, oldest first
ts.revrange Reads a series between two times, newest first
`
