export interface Endpoint {
  readonly host: string
  readonly port: number
}

export const formatEndpoint = ({ host, port }: Endpoint): string => `${host}:${port}`

export const SENTINEL_PORT = 26379
export const LAST_PORT = 65535
export const DEFAULT_PORT = 6379
