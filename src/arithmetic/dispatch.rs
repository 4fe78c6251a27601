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
        with_widest_instructions(work)
    }
}

/// Does `work` on single numbers with the processor's widest instructions, which include the fused multiply-add.
///
/// Give a closure to this, and not to `Arch::dispatch` itself. There the compiler would not take it as an `FnOnce`,
/// and would call it through a wrapper that lacks those instructions. That is up to twenty times slower.
#[inline(always)]
pub(crate) fn with_widest_instructions<R>(work: impl FnOnce() -> R) -> R {
    Arch::new().dispatch(work)
}
