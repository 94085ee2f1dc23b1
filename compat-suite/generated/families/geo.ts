import type { Family } from '../../harness/sequences'

const OPTIONS = '[WITHDIST] [WITHHASH] [WITHCOORD] [ASC | DESC] [COUNT <count> ANY]'
const ORIGIN = '(FROMMEMBER <member> | FROMLONLAT <longitude> <latitude>)'
const VERTEX = '<longitude> <latitude>'
const POLYGON = `BYPOLYGON (3 | 4 ${VERTEX} | 5 ${VERTEX} ${VERTEX}) ${VERTEX} ${VERTEX} ${VERTEX}`
const AREA = '(BYRADIUS <length> <unit> | BYBOX <length> <length> <unit>)'

export const geo: Family = {
  words: {
    longitude: '13.361389 13.4 15.087269 12.9 0 -0.01 -73.98 179.9 -179.95 180 -180 181'.split(' '),
    latitude: '38.115556 38.2 37.502669 0 -0.02 -33.9 70.5 84 -81 85.05112878 -85.05112878'.split(' '),
    length: '0 1 30 200 500 1500 4000 9000 30000 inf -1'.split(' '),
    unit: 'km km KM mi m ft'.split(' '),
  },
  templates: [
    'GEOADD <key> [NX | XX] [CH] {<longitude> <latitude> <member>}',
    'GEOADD <key> {<longitude> <latitude> <member>}',
    '(GEOPOS | GEOHASH) <key> [{<member>}]',
    'GEODIST <key> <member> <member> [<unit>]',
    `(GEORADIUS | GEORADIUS_RO) <key> <longitude> <latitude> <length> <unit> ${OPTIONS} [STORE <key>]`,
    `(GEORADIUSBYMEMBER | GEORADIUSBYMEMBER_RO) <key> <member> <length> <unit> (${OPTIONS} | STORE <key>)`,
    `GEOSEARCH <key> ${ORIGIN} ${AREA} ${OPTIONS}`,
    `GEOSEARCH <key> {${ORIGIN} | ${AREA} | ANY | STOREDIST} ${AREA}`,
    `GEOSEARCH <key> [${ORIGIN}] ${POLYGON} ${OPTIONS}`,
    `GEOSEARCHSTORE <key> <key> ${POLYGON} [${AREA}]`,
    `GEOSEARCHSTORE <key> <key> ${ORIGIN} ${AREA} [COUNT <count> ANY] [WITHDIST]`,
  ],
}
