//! Lets a function that is not inlined use the instructions chosen at run time.

use pulp::Arch;

use super::real::Real;

/// A number that knows which instructions the processor has. `lanes.rs` implements it for vectors.
pub(crate) trait Dispatch: Real {
    /// Does `work` with the processor's widest instructions. The closure must be marked `#[inline(always)]`, or it loses them.
    fn dispatch<R>(self, work: impl FnOnce() -> R) -> R;
}

impl Dispatch for f64 {
    #[inline(always)]
    fn dispatch<R>(self, work: impl FnOnce() -> R) -> R {
        Arch::new().dispatch(work)
    }
}
