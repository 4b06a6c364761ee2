//! `FromStr` gives the least interval around what a text means, and says why it refuses one.

use dashu_float::FBig;
use dashu_float::round::mode::Zero;
use proptest::prelude::*;
use psi_core::{ErrorKind, Interval};

type Exact = FBig<Zero, 2>;

const INFINITY: f64 = f64::INFINITY;

fn read(text: &str) -> Interval {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn exact(x: f64) -> Exact {
    Exact::try_from(x + 0.0).unwrap().with_precision(0).value()
}

/// Asserts that `text` reads as the floats around the integer `digits` times `base` to the `power`.
fn assert_tightest(text: &str, digits: &str, radix: u32, base: f64, power: i32) {
    let digit = |digit: char| exact(digit.to_digit(radix).unwrap().into());
    let integer = digits.chars().fold(exact(0.0), |n, next| n * exact(radix.into()) + digit(next));
    let factor = |power: i32| (0..power).fold(exact(1.0), |product, _| product * exact(base));
    let (numerator, denominator) = (integer * factor(power), factor(-power));
    let compare = |x: f64| if x == INFINITY { 1 } else { (exact(x) * &denominator).cmp(&numerator) as i8 };
    let got = read(text);
    match [got.lo(), got.hi()].map(compare) {
        [0, 0] => {}
        [-1, 1] => assert_eq!(got.lo().next_up(), got.hi(), "{text} is not the tightest"),
        _ => panic!("{text} gives {got:?}"),
    }
    assert_eq!(read(&format!("[-{text}]")), -got);
}

fn finite() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, -1e3..1e3, Just(f64::MAX)]
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_decimal_is_enclosed_tightly(whole in "[0-9]{1,20}", fraction in "[0-9]{0,20}", exponent in -345..315) {
        let (text, digits) = (format!("{whole}.{fraction}e{exponent}"), format!("{whole}{fraction}"));
        assert_tightest(&text, &digits, 10, 10.0, exponent - fraction.len() as i32);
    }

    #[test]
    fn a_hexadecimal_is_enclosed_tightly(
        whole in "[0-9a-f]{1,3}",
        fraction in "[0-9A-F]{0,13}0{0,9}1?",
        exponent in prop_oneof![-1100..-1010, -9..9, 1005..1030],
    ) {
        let (text, digits) = (format!("0x{whole}.{fraction}p{exponent}"), format!("{whole}{fraction}"));
        assert_tightest(&text, &digits, 16, 2.0, exponent - 4 * fraction.len() as i32);
    }

    #[test]
    fn what_is_printed_reads_as_an_enclosure(a in finite(), b in finite(), places in 0_usize..25) {
        let x = Interval::new(a.min(b), a.max(b));
        let one_float_wider = Interval::new(x.lo().next_down(), x.hi().next_up());
        for text in [format!("{x}"), format!("{x:e}"), format!("{x:?}"), format!("{x:^+99}")] {
            assert!(x.is_subset(read(&text)) && read(&text).is_subset(one_float_wider), "{text}");
        }
        for text in [format!("{x:.places$}"), format!("{x:.places$e}")] {
            assert!(x.is_subset(read(&text)), "{text}");
        }
        assert_eq!([read(&format!("{x:.1100}")), read(&format!("{x:.800e}"))], [x; 2]);
    }

    #[test]
    fn a_digit_beyond_those_of_any_float_still_counts(x in finite()) {
        let text = format!("{:.900e}", x.abs()).replace('e', "1e");
        assert_eq!(read(&text), Interval::new(x.abs(), x.abs().next_up()));
    }

    #[test]
    fn no_text_panics(text in r"[\[(]?([-−+.,?/ eEpud∞019]|0x|inf|99999999999999999999){0,9}[\])]?") {
        if let Ok(x) = text.parse::<Interval>() {
            assert!(x == Interval::EMPTY || Interval::try_new(x.lo(), x.hi()).is_ok());
        }
    }
}

#[test]
fn every_spelling_is_read() {
    let third = 1.0_f64 / 3.0;
    for (texts, lo, hi) in [
        (&["[-1,2]", " [ -1 ,\t+2. ]\n", "[−1,\u{a0}20E−1]", "[-0x1, 0X.8P2]", "[-3/3, 4 / 2]"][..], -1.0, 2.0),
        (&["[1, inf]", "[1,+Infinity]", "[1, ∞)", "[1,]", "1??u", "[1, 1e999]"], 1.0, INFINITY),
        (&["[-inf, inf]", "(−∞, +∞)", "[,]", "[ Entire ]", "0??"], -INFINITY, INFINITY),
        (&["0", "-0.0", "[0e99999999999999999999]", "0x0p9999", "0/7", "[0, -0]"], 0.0, 0.0),
        (&["1e-400", "1e-99999999999999999999", "0x1p-99999999999999999999", "4e-324"], 0.0, 5e-324),
        (
            &[
                "1e400",
                "1e99999999999999999999",
                "0x1p1024",
                "0xffffffffffffffffffp99999999999999999999",
                "1.7976931348623158e308",
            ],
            f64::MAX,
            INFINITY,
        ),
        (&["1/3", "[2/6]"], third, third.next_up()),
        (&["3.56?1e2", "356?1", "355?2u", "35.7?2DE1"], 355.0, 357.0),
        (&["-10?"], -10.5, -9.5),
        (&["-10?12"], -22.0, 2.0),
        (&["0.2?1", "[.1, .3]"], 0.1_f64.next_down(), 0.3_f64.next_up()),
    ] {
        texts.iter().for_each(|text| assert_eq!(read(text), Interval::new(lo, hi), "{text}"));
    }
    assert_eq!(["[]", "[ ]", "[empty]", "[ Empty ]"].map(read), [Interval::EMPTY; 4]);
}

#[test]
fn a_refusal_says_why() {
    for (texts, reason) in [
        (&["", "  "][..], "is blank"),
        (&["1,5", "1, 2", "1..=2", "1..2", "1 ± 0.1", "1 +/- 2", "]1, 2["], "must have the form `[1.5, 2]`"),
        (&["[1,000, 2,000]", "[1,5; 2]", "[1; 2]"], "must have one comma"),
        (&["(1, 2)", "[1, 2)", "(1, inf)", "[0, 1e999)", "(1)"], "needs a square bracket"),
        (&["[1, 2", "[", "[1, 2]_com", "[1, 2] V"], "closing bracket"),
        (&["[2, 1]", "[inf, 0]", "[0.5, 0.49999999999999999999]", "[0.50000000000000000001, 0.5]"], "is above"),
        (&["inf", "[-inf]", "[inf, inf]", "[inf,]"], "is not a real number"),
        (&["[NaN, 1]", "[- 1, 1]", "[--1, 1]", "[1 000, 2000]", "[., 1]", "[–1, 1]"], "the lower end is not a number"),
        (&["[1, 2e]", "[1, 2x]", "[1, 0x]", "[1, 1_000]", "[1, 2]]"], "the upper end is not a number"),
        (&["[1 2]", "[1-2]", "[nai]", "()"], "has no comma"),
        (&["1/0"], "divides by zero"),
        (&["1.5/2", "1/-2", "1/+2", "1/9007199254740993"], "not a ratio"),
        (&["?1", "1?0.5", "1e2?1", "1?ud", "1???"], "with an uncertainty"),
        (&["1.0000000000000000000000000000000000000?1"], "more than 36 digits"),
    ] {
        for text in texts {
            let error = text.parse::<Interval>().expect_err(text);
            assert!(error.kind() == ErrorKind::Parse && error.to_string().contains(reason), "{text}: {error}");
        }
    }
}
