//! Lets a function that is not inlined use the instructions chosen at run time.

use pulp::{Arch, NullaryFnOnce};

use super::real::Real;

/// A number that knows which instructions the processor has. `lanes.rs` implements it for vectors.
pub(crate) trait Dispatch: Real {
    /// Does `work` with those instructions. Its `call` must be `#[inline(always)]`.
    fn dispatch<W: NullaryFnOnce>(self, work: W) -> W::Output;
}

impl Dispatch for f64 {
    #[inline(always)]
    fn dispatch<W: NullaryFnOnce>(self, work: W) -> W::Output {
        Arch::new().dispatch(work)
    }
}
