//! Graph text, with the recognition of encodings and formats.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hrg_fuzz::files::check(bytes, None));
