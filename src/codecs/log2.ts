// Logarithms for prices in bits. `Math.log2` is not the same on every machine, and so cannot decide any output.

/**
 * `scale * log2(value)`, rounded down, for a value of at least 1 and a scale that is a power of two. It finds one binary
 * digit with each squaring.
 */
export function scaledLog2(value: number, scale: number): number {
  let log = 0
  let rest = value
  for (let place = scale; place >= 1; place /= 2) {
    for (; rest >= 2; rest /= 2) log += place
    rest *= rest
  }
  return log
}

/** The base 2 logarithm of a positive number to within 0.008. */
export function approximateLog2(value: number): number {
  let exponent = 0
  let mantissa = value
  for (; mantissa >= 2; exponent++) mantissa /= 2
  for (; mantissa < 1; exponent--) mantissa *= 2
  const fraction = mantissa - 1
  return exponent + fraction + 0.3466 * fraction * (1 - fraction)
}
