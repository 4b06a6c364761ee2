//! The reader of the suite's format, on statements of our own.

use crate::itl::{Statement, Value, parse};

fn statements(body: &str) -> Result<Vec<Statement>, String> {
    parse("own.itl", &format!("testcase own.test {{\n{body}\n}}\n"))
}

fn interval(lo: f64, hi: f64) -> Value {
    Value::Interval(Some((lo, hi)))
}

#[test]
fn every_kind_of_value_is_read() {
    let body = r#"b-any [ -7.0 , +infinity ] [empty][entire] -3 "[1; 2]_com // }"=true 0.5 signal Trouble;"#;
    let [Statement { operation, arguments, results, signal, .. }] = &statements(body).unwrap()[..] else { panic!() };
    let expected = [
        interval(-7.0, f64::INFINITY),
        Value::Interval(None),
        interval(f64::NEG_INFINITY, f64::INFINITY),
        Value::Number(-3.0),
        Value::Text("[1; 2]_com // }".into()),
    ];
    assert_eq!((operation.as_str(), signal.as_deref()), ("b-any", Some("Trouble")));
    assert_eq!(*arguments, expected);
    assert_eq!(*results, [Value::Bool(true), Value::Number(0.5)]);
}

#[test]
fn a_decimal_is_the_nearest_float_and_a_hexadecimal_is_exact() {
    assert_eq!(statements("f = [0.7,0.7];").unwrap()[0].results, [interval(0.7, 0.7)]);
    for (literal, expected) in [
        ("-0.0", -0.0),
        ("NaN", f64::NAN),
        ("-0x0p0", -0.0),
        ("+0XA.8P-1", 5.25),
        ("0x3.0000000000002p+0", 3.0_f64.next_up()),
        ("-0x1.FFFFFFFFFFFFFp1023", f64::MIN),
        ("0x1p-1074", 5e-324),
        ("0X0.0000000000003P-1022", 1.5e-323),
    ] {
        let [Value::Number(got)] = statements(&format!("f = {literal};")).unwrap()[0].results[..] else { panic!() };
        assert_eq!(got.to_bits(), expected.to_bits(), "{literal}");
    }
}

#[test]
fn only_comments_and_decorated_statements_are_left_out() {
    let text = "\u{feff}/* f = 1;\n © */ testcase a { // f = 2;\n f [1.0,2.0]_com = 3;\n f [nai] = 4;\n d-f = 5;\n\
                \tf [1.0,2.0] = 6; }\ntestcase b{f\n= 7;}";
    for text in [text, &text.replace('\n', "\r\n")] {
        let sources: Vec<String> = parse("own.itl", text).unwrap().into_iter().map(|read| read.source).collect();
        assert_eq!(sources, ["own.itl:6: f [1.0,2.0] = 6", "own.itl:8: f = 7"]);
    }
}

#[test]
fn what_is_not_understood_is_an_error_with_its_place() {
    let not_floats = ["f = 0x1p1024;", "f = 0x3p-1075;", "f = 0x1.00000000000001p0;"];
    let malformed = ["f 1;", "f 1 =;", "= 1;", "f = 1 = 2;", "f = 1 }", "f = one;", "f = [1.0];", "f = 1 <= 2;"];
    for body in not_floats.into_iter().chain(malformed).chain(["f = [1.0,2.0;", "f = \"1;", "/* f = 1;"]) {
        let error = statements(body).unwrap_err();
        assert!(error.starts_with("own.itl:2: "), "{body}: {error}");
    }
    for text in ["testcase a { f = 1;", "f = 1;", "f\t1,2\t1,2"] {
        assert!(parse("own.itl", text).is_err(), "{text}");
    }
}
