const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1]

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

module.exports = { median, microsecondsEach }
