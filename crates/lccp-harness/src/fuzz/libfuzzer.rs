//! The options that libFuzzer may be given, and reading its log.

use std::{ffi::OsString, path::Path};

use crate::error::Error;

/// The options that take a number and leave the run in one process, with the usual exit statuses.
const NUMERIC_OPTIONS: &str = "close_fd_mask cross_over cross_over_uniform_dist detect_leaks entropic \
    entropic_feature_frequency_threshold entropic_number_of_rarest_features entropic_scale_per_exec_time \
    keep_seed len_control malloc_limit_mb max_len max_total_time mutate_depth only_ascii prefer_small \
    print_corpus_stats print_coverage print_final_stats print_funcs print_pcs purge_allocator_interval \
    reduce_depth reduce_inputs reload report_slow_units rss_limit_mb runs seed shrink shuffle timeout \
    use_cmp use_counters use_memmem use_value_profile verbosity";
const TEXT_OPTIONS: [&str; 3] = ["dict", "focus_function", "seed_inputs"];

/// An error unless libFuzzer would use this argument. It only warns of an option that it does not know, and
/// an option such as `-fork` moves the faults to processes that we do not watch.
pub(super) fn admit(argument: &OsString, folder: &Path) -> Result<(), Error> {
    let text = argument.to_string_lossy();
    let (name, value) =
        text.strip_prefix('-').and_then(|own| own.split_once('=')).unwrap_or_default();
    let is_numeric = NUMERIC_OPTIONS.split(' ').any(|known| known == name);
    if is_numeric && value.parse::<i64>().is_err() {
        return Err(Error::Invalid(format!("the libFuzzer option {text:?} needs a whole number")));
    }
    if is_numeric || TEXT_OPTIONS.contains(&name) || Path::new(argument).is_dir() {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "libFuzzer cannot be given {text:?} here; write -NAME=VALUE with one of these names: \
         {NUMERIC_OPTIONS} {}. For another option, such as -fork, run {} yourself",
        TEXT_OPTIONS.join(" "),
        folder.join("plugin").display()
    )))
}

/// The inputs of all the runs in a log.
pub(super) fn inputs_in(log: &str) -> u64 {
    let count = |line: &str| {
        line.strip_prefix("stat::number_of_executed_units:")?.trim().parse::<u64>().ok()
    };
    log.lines().filter_map(count).sum()
}

/// The plug-in's frames in the stack that libFuzzer printed at its last timeout.
pub(super) fn stack_of_timeout(log: &str) -> Vec<String> {
    const MOST_FRAMES: usize = 12;
    let Some((_, report)) = log.rsplit_once("ERROR: libFuzzer: timeout") else { return Vec::new() };
    let is_frame = |line: &&str| line.starts_with('#');
    let frames =
        report.lines().map(str::trim).skip_while(|line| !is_frame(line)).take_while(is_frame);
    // The fuzzer's signal handler and its coverage hooks lie above the plug-in, and lccp lies below it.
    let is_fuzzer = |frame: &&str| {
        ["fuzzer::", "__sanitizer_", "libclang_rt.", "libc.so"]
            .iter()
            .any(|own| frame.contains(own))
    };
    let is_ours =
        |frame: &&str| frame.contains(" in lccp_plugin::") || frame.contains("LLVMFuzzer");
    let frames = frames.take_while(|frame| !is_ours(frame)).filter(|frame| !is_fuzzer(frame));
    frames.take(MOST_FRAMES).map(|frame| lccp::text::printable(frame).into()).collect()
}
