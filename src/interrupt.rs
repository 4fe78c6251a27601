//! Lets a caller stop a long call of a theory or a reference, as Ctrl-C does in Python.
//!
//! `Theory` and `Trajectory` take no argument for that, so the caller's check is kept with the thread.

use std::cell::RefCell;
use std::rc::Rc;

/// A caller's function that says whether to stop.
type StopCheck = Rc<dyn Fn() -> bool>;

thread_local! {
    /// The check of the innermost `interruptible` on this thread.
    static SHOULD_STOP: RefCell<Option<StopCheck>> = const { RefCell::new(None) };
}

/// Puts back the check of an enclosing call, even after a panic.
struct Restore {
    enclosing: Option<StopCheck>,
}

impl Drop for Restore {
    fn drop(&mut self) {
        SHOULD_STOP.set(self.enclosing.take());
    }
}

/// Does the `work`. Meanwhile the theories and the references that run on this thread ask `should_stop`, and return an error if it says so.
///
/// They ask some tens of times a second, or once for each orbit of a batch. So it should be quick, and should not take back a yes.
/// A study has its own way to stop: [`Study::run_with`](crate::Study::run_with).
///
/// ```
/// use oblate::{Body, State, Theory, Variation, interruptible, solver};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let low = State::new([7000.0, 0.0, 0.0], [0.0, 5.3, 5.4]);
/// let in_a_century = interruptible(|| true, || Variation::end_state(&earth, &low, 3e9));
/// assert_eq!(in_a_century, Err(solver::Error::Interrupted));
/// ```
pub fn interruptible<T>(should_stop: impl Fn() -> bool + 'static, work: impl FnOnce() -> T) -> T {
    let enclosing = SHOULD_STOP.replace(Some(Rc::new(should_stop)));
    let _restore = Restore { enclosing };
    work()
}

/// Whether the caller wants the work on this thread to stop.
pub(crate) fn is_requested() -> bool {
    // The check is cloned, since it may itself call `interruptible`.
    SHOULD_STOP.with_borrow(Clone::clone).is_some_and(|should_stop| should_stop())
}
