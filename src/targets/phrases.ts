export const hexOf = (rgb: number): string => rgb.toString(16).padStart(6, '0')

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
