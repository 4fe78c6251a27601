//! The memory in which series are added up. One serves all samples of a call.

use super::powers::Powers;
use crate::arithmetic::Real;

/// The memory for adding up series, at one point or at one in each lane.
pub(in crate::solver) struct Workspace<T> {
    pub(super) powers: Powers<T>,
    /// Scratch memory for a flow or for the series of κ, which take [`scratch_slices`] of it.
    pub(super) numbers: Vec<T>,
}

impl<T: Real> Workspace<T> {
    #[inline(always)]
    pub(super) fn new(like: T) -> Self {
        Self { powers: Powers::new(like), numbers: Vec::new() }
    }

    /// The series hold powers of f, which on an ellipse counts revolutions. From now on they take it on this
    /// [`branch`](crate::orbit::conic::first_branch). At first they take it from −π to π.
    #[inline(always)]
    pub fn set_branch(&mut self, branch: T) {
        self.powers.branch = branch;
    }
}

/// Slices of these `lengths`, from a list that grows if it must.
#[inline(always)]
pub(super) fn scratch_slices<T: Copy, const N: usize>(
    list: &mut Vec<T>,
    lengths: [usize; N],
    filler: T,
) -> [&mut [T]; N] {
    let needed = lengths.iter().sum();
    if list.len() < needed {
        list.resize(needed, filler);
    }
    let mut rest = &mut list[..];
    lengths.map(|length| rest.split_off_mut(..length).unwrap_or_default())
}
