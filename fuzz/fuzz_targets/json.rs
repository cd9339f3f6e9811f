//! Node-link JSON.

#![no_main]

use hrg_fuzz::files::{Format, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(bytes, Some(Format::Json)));
