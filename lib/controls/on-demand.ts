// The controls that few tests use, which load when they are first called.

export const onDemand = {
  cluster: () => require('./server-cluster') as typeof import('./server-cluster'),
  customCommands: () => require('./custom-command') as typeof import('./custom-command'),
  dump: () => require('./dump') as typeof import('./dump'),
  listening: () => require('./listening') as typeof import('./listening'),
  load: () => require('./load') as typeof import('./load'),
  rdbFiles: () => require('./rdb-files') as typeof import('./rdb-files'),
  sentinels: () => require('./sentinel-group') as typeof import('./sentinel-group'),
  snapshots: () => require('./snapshot') as typeof import('./snapshot'),
}
