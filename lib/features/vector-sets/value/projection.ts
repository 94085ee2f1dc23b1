import { countBits } from './vector'

const { fround } = Math

/** The matrix by which REDUCE turns vectors into shorter ones. It has a row for each dimension of the result. */
export class Projection {
  constructor(
    readonly inputDimensions: number,
    readonly matrix: Float32Array,
  ) {}

  /** Redis's matrix is not random: it is a corner of a Hadamard matrix, scaled. */
  static between(inputDimensions: number, dimensions: number): Projection {
    const scale = 1 / Math.sqrt(inputDimensions)
    const matrix = new Float32Array(inputDimensions * dimensions)
    for (let row = 0, at = 0; row < dimensions; row++) {
      for (let column = 0; column < inputDimensions; column++)
        matrix[at++] = countBits(row & column) % 2 ? -scale : scale
    }
    return new Projection(inputDimensions, matrix)
  }

  apply(values: Float32Array): Float32Array {
    const { matrix, inputDimensions } = this
    return new Float32Array(matrix.length / inputDimensions).map((_, row) => {
      const start = row * inputDimensions
      let sum = 0
      for (let i = 0; i < inputDimensions; i++) sum = fround(sum + fround(values[i] * matrix[start + i]))
      return sum
    })
  }
}
