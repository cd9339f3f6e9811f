//! PENMAN files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hrg_fuzz::check_file(bytes, Some(hrg_fuzz::formats::Format::Penman)));
