function median(values) {
  const sorted = [...values].sort((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** Microseconds for one awaited operation: the median of `rounds` rounds, after two that warm up. */
async function microsecondsEach(operation, { rounds = 3, roundMs = 250 } = {}) {
  const results = []
  for (let i = 0; results.length < rounds + 2;) {
    const [first, start] = [i, performance.now()]
    while (performance.now() - start < roundMs) for (let batch = 0; batch < 10; batch++) await operation(i++)
    results.push(((performance.now() - start) * 1000) / (i - first))
  }
  return median(results.slice(2))
}

/** Microseconds for one awaited operation, over the first `count` of them. */
async function microsecondsEachOfFirst(count, operation) {
  const start = performance.now()
  for (let i = 0; i < count; i++) await operation(i)
  return ((performance.now() - start) * 1000) / count
}

/** Takes turns among `tasks`, so that a slow spell of the machine falls on them alike. Returns each one's results. */
function inTurns(turns, tasks) {
  const results = Array.from({ length: turns }, () => tasks.map((task) => task()))
  return tasks.map((_, i) => results.map((turn) => turn[i]))
}

module.exports = { inTurns, median, microsecondsEach, microsecondsEachOfFirst }
