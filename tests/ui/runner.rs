//! Each mistake is a program that must fail to compile, with exactly the message beside it.
//!
//! After changing a message, run this test with `TRYBUILD=overwrite` and read the difference.

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    // With a case that passes, all are built and not just checked. Some mistakes show only once a function is needed.
    cases.pass("unneeded.rs");
    cases.compile_fail("*/*.rs");
}
