/** As TYPE gives it, and as RDB files name it. */
export const TYPE_NAME = 'ReJSON-RL'
