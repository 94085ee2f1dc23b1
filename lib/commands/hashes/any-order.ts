/** Loads the readers of arguments that only other versions need. */
export const anyOrder = (): typeof import('./any-order-arguments') => require('./any-order-arguments')
