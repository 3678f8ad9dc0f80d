//! The natural logarithm by the method of Sun's fdlibm, which `Random.nextGaussian` is specified to use.
//!
//! Other accurate logarithms, `libm`'s among them, now and then round the last digit the other way.

/// ln 2 in two parts, of which the first multiplies any exponent exactly.
const LN_2: [u64; 2] = [0x3FE6_2E42_FEE0_0000, 0x3DEA_39EF_3579_3C76];

/// The method's polynomial in s², from the first power to the seventh.
const COEFFICIENTS: [u64; 7] = [
    0x3FE5_5555_5555_5593,
    0x3FD9_9999_9997_FA04,
    0x3FD2_4924_9422_9359,
    0x3FCC_71C5_1D8E_78AF,
    0x3FC7_4664_96CB_03DE,
    0x3FC3_9A09_D078_C69F,
    0x3FC2_F112_DF3E_5244,
];

/// For a positive, normal `x`. The order of the operations decides the last digit.
pub fn logarithm(x: f64) -> f64 {
    // x = 2^k (1 + f), with 1 + f between √½ and √2, as judged by the top 20 bits of the fraction.
    let top = (x.to_bits() >> 32) & 0xF_FFFF;
    let k = (x.to_bits() >> 52) as i32 - 1023 + i32::from(top >= 0x6_A09C);
    let f = libm::scalbn(x, -k) - 1.0;
    let [high, low] = LN_2.map(|bits| f64::from(k) * f64::from_bits(bits));
    if matches!(top, 0 | 0xF_FFFE..) {
        return high - ((f * f * (0.5 - (1.0 / 3.0) * f) - low) - f);
    }
    let s = f / (2.0 + f);
    let (square, c) = (s * s, COEFFICIENTS.map(f64::from_bits));
    let fourth = square * square;
    let odd_powers = square * (c[0] + fourth * (c[2] + fourth * (c[4] + fourth * c[6])));
    let tail = odd_powers + fourth * (c[1] + fourth * (c[3] + fourth * c[5]));
    // Near √2, where f is largest, a longer form loses less.
    let correction = if (0x6_147A..=0x6_B851).contains(&top) {
        let half_square = 0.5 * f * f;
        half_square - (s * (half_square + tail) + low)
    } else {
        s * (f - tail) - low
    };
    high - (correction - f)
}
