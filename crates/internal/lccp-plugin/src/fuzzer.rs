//! Running the libFuzzer that `lccp fuzz` has linked into a plug-in.

#![allow(unsafe_code)]

use std::{
    ffi::{CString, c_char, c_int, c_void},
    path::Path,
    ptr, slice,
};

use crate::{Error, plugin::open};

/// The C source that joins a plug-in and libFuzzer.
pub const FUZZER_SOURCE: &str = include_str!("fuzzer.c");

type Target<'a> = &'a mut dyn FnMut(&[u8]);
type Call = unsafe extern "C" fn(*mut c_void, *const u8, usize);
type Run = unsafe extern "C" fn(c_int, *mut *const c_char, Call, *mut c_void) -> c_int;

/// Has libFuzzer call `target` with its inputs. `arguments` start with the name of a program. As a rule,
/// libFuzzer ends the process, and otherwise this returns its exit status.
///
/// # Safety
/// The library must hold [`FUZZER_SOURCE`], and the contract of [`load`](crate::Loaded::load) holds for it.
pub unsafe fn run_fuzzer(
    path: &Path,
    arguments: &[CString],
    mut target: Target<'_>,
) -> Result<i32, Error> {
    unsafe extern "C" fn call(target: *mut c_void, data: *const u8, size: usize) {
        // SAFETY: this is the pointer from below, and libFuzzer passes an allocation of that size.
        unsafe {
            (*target.cast::<Target>())(if size == 0 {
                &[]
            } else {
                slice::from_raw_parts(data, size)
            })
        }
    }
    let mut pointers =
        Vec::from_iter(arguments.iter().map(|text| text.as_ptr()).chain([ptr::null()]));
    // SAFETY: the source gives the symbol this type, and all that is passed outlives the call.
    unsafe {
        let missing = |_| Error::Unusable("it was not built by `lccp fuzz`".into());
        let run: Run = *open(path)?.get("lccp_run_fuzzer").map_err(missing)?;
        Ok(run(arguments.len() as c_int, pointers.as_mut_ptr(), call, (&raw mut target).cast()))
    }
}
