//! Numbers with four decimals, as result files write them.

use std::fmt;

/// Shows four decimals and never `-0.0000`, several times faster than `{:.4}`.
pub struct FourDecimals(pub f64);

impl fmt::Display for FourDecimals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let steps = (self.0 * 1e4).round() as i64;
        let sign = if steps < 0 { "-" } else { "" };
        write!(out, "{sign}{}.{:04}", steps.unsigned_abs() / 10_000, steps.unsigned_abs() % 10_000)
    }
}

/// The nearest number with four decimals, and never a negative zero.
pub fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_and_keeps_the_sign_of_small_numbers() {
        let shown = [0.0, -0.00004, -0.0123, 9.99996, -120.5].map(|mm| FourDecimals(mm).to_string());
        assert_eq!(shown, ["0.0000", "0.0000", "-0.0123", "10.0000", "-120.5000"]);
    }
}
