//! The text of a panic in a `const fn`, where `core::fmt` cannot run.

mod decimal;

use decimal::shortest;

const CAPACITY: usize = 4096;

/// A string of bounded length. What does not fit is left out.
pub struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Message {
    pub(crate) const fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    /// The text.
    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    pub(crate) const fn text(&mut self, text: &str) -> &mut Self {
        if let Some((room, _)) = self.bytes.split_at_mut(self.len).1.split_at_mut_checked(text.len()) {
            room.copy_from_slice(text.as_bytes());
            self.len += text.len();
        }
        self
    }

    /// `name`, in backticks.
    pub(crate) const fn name(&mut self, name: &str) -> &mut Self {
        self.text("`").text(name).text("`")
    }

    pub(crate) const fn count(&mut self, n: usize) -> &mut Self {
        self.digits(n as u64, if n == 0 { 1 } else { n.ilog10() + 1 })
    }

    /// The last `places` digits of `n`, with leading zeros.
    const fn digits(&mut self, n: u64, mut places: u32) -> &mut Self {
        while places > 0 {
            places -= 1;
            let digit = (n as u128 / 10_u128.pow(places) % 10) as usize;
            self.text("0123456789".split_at(digit).1.split_at(1).0);
        }
        self
    }

    /// `x` as `{:?}` writes it, so that it reads back exactly.
    pub(crate) const fn number(&mut self, x: f64) -> &mut Self {
        self.rounded(x, 0.0)
    }

    /// A short decimal within about `slack` of `x`.
    pub(crate) const fn rounded(&mut self, x: f64, slack: f64) -> &mut Self {
        self.text(if x < 0.0 { "-" } else { "" });
        if x == 0.0 {
            return self.text("0.0");
        } else if !x.is_finite() {
            return self.text(if x.is_nan() { "NaN" } else { "inf" });
        }
        let (digits, exponent) = shortest(x.abs(), slack);
        let leading = exponent + digits.ilog10() as i32;
        if leading < -4 || leading >= 16 {
            self.fixed(digits, digits.ilog10());
            self.text(if leading < 0 { "e-" } else { "e" }).count(leading.unsigned_abs() as usize)
        } else if exponent < 0 {
            self.fixed(digits, exponent.unsigned_abs())
        } else {
            self.fixed(digits * 10_u64.pow(exponent as u32 + 1), 1)
        }
    }

    /// `digits`, with a point before the last `places` of them.
    const fn fixed(&mut self, digits: u64, places: u32) -> &mut Self {
        let whole = (digits as u128 / 10_u128.pow(places)) as u64;
        self.digits(whole, if whole == 0 { 1 } else { whole.ilog10() + 1 });
        self.text(if places == 0 { "" } else { "." }).digits(digits, places)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;
    use std::format;

    #[test]
    fn numbers_read_as_debug_writes_them() {
        let mut random = Random(7);
        let edges = [1e23, 1e16, 9.999e15, 1e-4, 9.999e-5, 0.3, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
        let powers = (-1074..1024).map(|n| 2.0_f64.powi(n / 2) * 2.0_f64.powi(n - n / 2));
        for x in edges.into_iter().chain(powers).chain((0..5000).map(|_| random.float() + 0.0)) {
            assert_eq!(Message::new().number(x).as_str(), format!("{x:?}"));
        }
    }

    #[test]
    fn slack_shortens_a_number() {
        assert_eq!(Message::new().rounded(-1.0 / 3.0, 1e-5).as_str(), "-0.33333");
        assert_eq!(Message::new().rounded(0.1 + 0.2, 1e-9).as_str(), "0.3");
    }

    #[test]
    fn a_full_message_stays_valid() {
        let mut message = Message::new();
        for _ in 0..CAPACITY {
            message.text("≤");
        }
        assert_eq!(message.as_str(), "≤".repeat(CAPACITY / 3));
    }
}
