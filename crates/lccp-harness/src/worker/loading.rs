//! The one place where the harness loads a plug-in. Only a worker process comes here.

#![allow(unsafe_code)]

use std::ffi::CString;

use lccp_plugin::{Error, Loaded};

use crate::{Catalog, child::PluginFile, error::Fault};

pub(super) fn load(file: &PluginFile, catalog: &Catalog) -> Result<Loaded, Error> {
    // SAFETY: this is reached only from `serve_if_worker`, in a process that was started to run
    // this plug-in and that never returns to the calling program. The parent shares no memory with
    // it, parses its output as untrusted text, and takes a crash as a result.
    unsafe { Loaded::load(&file.path, &file.options, catalog.problems()) }
}

pub(super) fn fuzz(
    file: &PluginFile,
    arguments: &[CString],
    test: &mut dyn FnMut(&[u8]),
) -> Result<i32, Fault> {
    // SAFETY: as in `load`.
    Ok(unsafe { lccp_plugin::run_fuzzer(&file.path, arguments, test) }?)
}
