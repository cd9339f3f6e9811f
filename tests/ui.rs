//! Every compile error, as the user sees it. `TRYBUILD=overwrite` writes the expected texts anew.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
