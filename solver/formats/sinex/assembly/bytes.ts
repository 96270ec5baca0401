export const LF: u8 = 10
export const CR: u8 = 13
export const SPACE: u8 = 32
export const STAR: u8 = 42
export const PLUS: u8 = 43
export const MINUS: u8 = 45
export const DOT: u8 = 46
export const ZERO: u8 = 48
