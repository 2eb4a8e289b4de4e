//! The plug-in that is linked in, against the definition.
//!
//! A finding ends the process, so it cannot be shrunk here. `run` has `lccp check` do that, and for
//! this the program also takes one of these as its first argument:
//!
//! | argument | what it does |
//! |---|---|
//! | `case FILE` | Prints the case that the fuzzer's input stands for |
//! | `limits` | Prints the plug-in's limits, as options of `lccp check` |
//! | `solve` | Speaks the protocol |

#![no_main]

use std::{env, error::Error, ffi::c_void, fs, io, process, sync::LazyLock};

use lccp_check::{Case, WordLimits, protocol};
use lccp_core::Budget;
use lccp_plugin::{BAD_OPTIONS, Plugin};

unsafe extern "C" {
    fn lccp_plugin_abi() -> u32;
    fn lccp_plugin_describe(plugin: *mut c_void);
}

const MEMORY: Budget = Budget::new(1 << 30);

static PLUGIN: LazyLock<Plugin> = LazyLock::new(|| {
    let options = env::var("LCCP_OPTIONS").unwrap_or_default();
    // SAFETY: the two symbols come from LCCP_PLUGIN in the user's source.
    let plugin = unsafe { Plugin::from_symbols(lccp_plugin_abi, lccp_plugin_describe, &options) };
    plugin.unwrap_or_else(|error| refuse(&error.to_string()))
});

/// `run` tells this from a finding by its text.
fn refuse(why: &str) -> ! {
    eprintln!("the plug-in cannot be used: {why}");
    process::exit(2)
}

/// The case of `data`, within the plug-in's limits. It is never asked of the empty suffix.
///
/// The first four bytes replace the letter 1, for the mutator in `constants.c`.
fn case_of(data: &[u8]) -> Option<Case> {
    let (&letter, recipe) = data.split_first_chunk()?;
    let plain = Case::from_fuzz_bytes(recipe);
    let renamed = |old: u32| if old == 1 { u32::from_ne_bytes(letter) } else { old };
    let symbols = plain.symbols().iter().map(|symbol| symbol.map(renamed)).collect();
    let case = PLUGIN.about().limits.apply(&Case::new(symbols, plain.queries().into()).ok()?);
    let mut queries = case.queries().to_vec();
    queries.retain(|&(i, j)| i.max(j) < case.symbols().len());
    Case::new(case.symbols().to_vec(), queries).ok().filter(|case| !case.queries().is_empty())
}

/// The exit status of a command, if the arguments name one.
fn command() -> Result<Option<i32>, Box<dyn Error>> {
    match Vec::from_iter(env::args().skip(1)).as_slice() {
        [name, file] if name == "case" => {
            protocol::write_cases(io::stdout(), case_of(&fs::read(file)?).as_slice())?;
        }
        [name] if name == "limits" => {
            let (own, none) = (PLUGIN.about().limits, WordLimits::NONE);
            let options = [
                ("min-letter", own.min_letter as usize, none.min_letter as usize),
                ("max-letter", own.max_letter as usize, none.max_letter as usize),
                ("min-length", own.min_len, none.min_len),
                ("max-length", own.max_len, none.max_len),
                ("max-holes", own.max_holes, none.max_holes),
                ("max-blocks", own.max_blocks, none.max_blocks),
            ];
            let set = options.into_iter().filter(|(_, value, default)| value != default);
            set.for_each(|(option, value, _)| println!("--{option}={value}"));
        }
        [name] if name == "solve" => return Ok(Some(lccp_plugin::solve(&PLUGIN, MEMORY)?)),
        _ => return Ok(None),
    }
    Ok(Some(0))
}

fn check(case: &Case) {
    let answers = match PLUGIN.answer(case, MEMORY) {
        Ok(answers) => answers,
        Err((BAD_OPTIONS, why)) => refuse(&why),
        Err((_, why)) => panic!("{why}"),
    };
    for (&(i, j), answer) in case.queries().iter().zip(answers) {
        let pairs = case.symbols()[i..].iter().zip(&case.symbols()[j..]);
        let expected = pairs.take_while(|(a, b)| a == b || a.is_none() || b.is_none()).count();
        assert_eq!(answer, expected, "the plug-in's answer to ({i}, {j}), and the right one");
    }
}

libfuzzer_sys::fuzz_target!(
    init: match command() {
        Ok(None) => {}
        Ok(Some(status)) => process::exit(status),
        Err(error) => {
            eprintln!("{error}");
            process::exit(2);
        }
    },
    |data: &[u8]| case_of(data).iter().for_each(check)
);
