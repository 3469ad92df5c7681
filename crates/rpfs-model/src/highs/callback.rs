//! The parts of HiGHS's C interface that the safe wrapper leaves out.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};
use std::sync::atomic::Ordering::Relaxed;

use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use super::News;
use super::model::Request;

/// Solves with a hook that posts orders and bounds, and that ends the search when asked to.
pub(super) fn solve(
    mut model: highs::Model,
    request: &Request,
) -> Result<highs::SolvedModel, String> {
    let highs = model.as_mut_ptr();
    // SAFETY: `highs` is a live instance. HiGHS calls the hook only during `try_solve`, which
    // `request` outlives, and the hook only reads through the pointer.
    let statuses = unsafe {
        [
            highs_sys::Highs_setCallback(
                highs,
                Some(hook),
                std::ptr::from_ref(request).cast_mut().cast(),
            ),
            highs_sys::Highs_startCallback(highs, highs_sys::kHighsCallbackMipImprovingSolution),
            highs_sys::Highs_startCallback(highs, highs_sys::kHighsCallbackMipInterrupt),
        ]
    };
    if statuses.contains(&highs_sys::STATUS_ERROR) {
        return Err("it refused a callback".into());
    }
    model.try_solve().map_err(|status| format!("it failed with {status:?}"))
}

/// The nodes of the finished search.
pub(super) fn nodes(solved: &highs::SolvedModel) -> u64 {
    let mut nodes = 0;
    // SAFETY: the instance is live, the name is a C string, and `nodes` is a 64-bit integer.
    unsafe {
        highs_sys::Highs_getInt64InfoValue(solved.as_ptr(), c"mip_node_count".as_ptr(), &mut nodes)
    };
    nodes.try_into().unwrap_or(0)
}

unsafe extern "C" fn hook(
    kind: c_int,
    _message: *const c_char,
    state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    request: *mut c_void,
) {
    // SAFETY: `request` is the pointer given in `solve`. HiGHS passes the other two as null or
    // as valid for the length of this call.
    let (request, state, reply) =
        unsafe { (&*request.cast::<Request>(), state.as_ref(), reply.as_mut()) };
    let Some(state) = state else { return };
    if kind == highs_sys::kHighsCallbackMipInterrupt {
        let nodes = state.mip_node_count.try_into().unwrap_or(0);
        request.post(News::Progress { bound: state.mip_dual_bound, nodes });
        if let Some(reply) = reply {
            reply.user_interrupt = request.leave.load(Relaxed).into();
        }
    } else if !state.mip_solution.is_null() {
        let length = state.mip_solution_size.try_into().unwrap_or(0);
        // SAFETY: with an improving solution, HiGHS gives that many columns.
        request.post_order(unsafe { std::slice::from_raw_parts(state.mip_solution, length) });
    }
}
