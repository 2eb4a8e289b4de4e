//! Passes on what `run` has compiled: the linker's arguments, one on each line of a variable.

fn main() {
    println!("cargo::rerun-if-env-changed=LCCP_FUZZ_LINK");
    for argument in std::env::var("LCCP_FUZZ_LINK").unwrap_or_default().lines() {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
