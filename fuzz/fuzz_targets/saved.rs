//! Saved indexes: whole ones answer as fresh ones, and no content panics or hangs.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: lccp_fuzz::saved::Input| input.check());
