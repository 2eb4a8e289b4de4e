//! Search, the kinds of query, maximal matches, runs, the prefix table, periods and borders,
//! against their definitions.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: lccp_fuzz::algorithms::Input| input.check());
