/** 12,288 */
export const count = (number: number): string => number.toLocaleString('en-US')
