//! [`Real`] on the vector registers that `pulp` finds at run time.

use std::ops::{Add, Div, Mul, Neg, Sub};

use pulp::Simd;

use super::dispatch::Dispatch;
use super::real::{Operand, Real};

/// `REGISTERS` registers of numbers: while one waits for a result, the processor works on the others.
///
/// It is aligned to a cache line. `pulp`'s own types are not, so a load could straddle two.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Lanes<S: Simd, const REGISTERS: usize> {
    simd: S,
    registers: [S::f64s; REGISTERS],
}

impl<S: Simd, const REGISTERS: usize> Lanes<S, REGISTERS> {
    /// How many numbers the registers hold together.
    pub const COUNT: usize = REGISTERS * S::F64_LANES;

    /// One `value` in every lane.
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self { simd, registers: [simd.splat_f64s(value); REGISTERS] }
    }

    /// Loads from one to `COUNT` `values`. Spare lanes repeat the first.
    #[inline(always)]
    pub fn load(simd: S, values: &[f64]) -> Self {
        // A copy of known length needs no call.
        if values.len() == Self::COUNT {
            return Self { simd, registers: bytemuck::cast_slice(values)[0] };
        }
        let mut lanes = Self::splat(simd, values[0]);
        lanes.values_mut()[..values.len()].copy_from_slice(values);
        lanes
    }

    /// Writes the lanes to a `place` of `COUNT` numbers.
    #[inline(always)]
    pub fn store(self, place: &mut [f64]) {
        bytemuck::cast_slice_mut(place)[0] = self.registers;
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        bytemuck::cast_slice(&self.registers)
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(&mut self.registers)
    }
}

/// Does `$work` for the index of each register. A loop would give the same instructions, but a formula has
/// thousands of these, and the time that the compiler takes to unroll them grows with the square of their number.
macro_rules! for_each_register {
    ($i:ident, $work:block) => {
        const { assert!(REGISTERS <= 3) };
        for_each_register!($i, $work, 0, 1, 2);
    };
    ($i:ident, $work:block, $($index:literal),*) => {
        $(if const { $index < REGISTERS } {
            let $i = const { $index % REGISTERS };
            $work
        })*
    };
}

/// One instruction on each register of its operands.
macro_rules! each {
    ($instruction:ident, $first:ident $(, $other:ident)*) => {
        {
            let mut result = $first;
            for_each_register!(i, {
                result.registers[i] = $first.simd.$instruction($first.registers[i] $(, $other.registers[i])*);
            });
            result
        }
    };
}

/// One instruction on the bits of each register of two operands.
/// `pulp` has these instructions for `f64` too, but those are not inlined.
macro_rules! each_on_bits {
    ($instruction:ident, $first:ident, $other:ident) => {{
        let simd = $first.simd;
        let mut result = $first;
        for_each_register!(i, {
            let a = simd.transmute_u64s_f64s($first.registers[i]);
            let b = simd.transmute_u64s_f64s($other.registers[i]);
            result.registers[i] = simd.transmute_f64s_u64s(simd.$instruction(a, b));
        });
        result
    }};
}

/// An operator between two [`Lanes`], and with an `f64` on either side.
macro_rules! operator {
    ($name:ident, $method:ident, $instruction:ident) => {
        impl<S: Simd, const REGISTERS: usize> $name for Lanes<S, REGISTERS> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!($instruction, self, other)
            }
        }

        impl<S: Simd, const REGISTERS: usize> $name<f64> for Lanes<S, REGISTERS> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }

        impl<S: Simd, const REGISTERS: usize> $name<Lanes<S, REGISTERS>> for f64 {
            type Output = Lanes<S, REGISTERS>;

            #[inline(always)]
            fn $method(self, other: Self::Output) -> Self::Output {
                other.constant(self).$method(other)
            }
        }
    };
}

operator!(Add, add, add_f64s);
operator!(Sub, sub, sub_f64s);
operator!(Mul, mul, mul_f64s);
operator!(Div, div, div_f64s);

impl<S: Simd, const REGISTERS: usize> Neg for Lanes<S, REGISTERS> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        each!(neg_f64s, self)
    }
}

impl<S: Simd, const REGISTERS: usize> Operand<Self> for Lanes<S, REGISTERS> {
    #[inline(always)]
    fn like(self, _: Self) -> Self {
        self
    }
}

impl<S: Simd, const REGISTERS: usize> Operand<Lanes<S, REGISTERS>> for f64 {
    #[inline(always)]
    fn like(self, other: Lanes<S, REGISTERS>) -> Lanes<S, REGISTERS> {
        other.constant(self)
    }
}

impl<S: Simd, const REGISTERS: usize> Dispatch for Lanes<S, REGISTERS> {
    #[inline(always)]
    fn dispatch<R>(self, work: impl FnOnce() -> R) -> R {
        self.simd.vectorize(work)
    }
}

impl<S: Simd, const REGISTERS: usize> Real for Lanes<S, REGISTERS> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn mul_add(self, factor: impl Operand<Self>, term: impl Operand<Self>) -> Self {
        let factor = factor.like(self);
        let term = term.like(self);
        each!(mul_add_f64s, self, factor, term)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        each!(sqrt_f64s, self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        let all_but_sign = self.constant(f64::from_bits(u64::MAX >> 1));
        each_on_bits!(and_u64s, self, all_but_sign)
    }

    #[inline(always)]
    fn if_less(
        mut self,
        limit: impl Operand<Self>,
        less: impl Operand<Self>,
        otherwise: impl Operand<Self>,
    ) -> Self {
        let limit = limit.like(self);
        let less = less.like(self);
        let otherwise = otherwise.like(self);
        let simd = self.simd;
        for_each_register!(i, {
            let mask = simd.less_than_f64s(self.registers[i], limit.registers[i]);
            let a = simd.transmute_u64s_f64s(less.registers[i]);
            let b = simd.transmute_u64s_f64s(otherwise.registers[i]);
            self.registers[i] = simd.transmute_f64s_u64s(simd.select_u64s(mask, a, b));
        });
        self
    }

    #[inline(always)]
    fn all_less(self, limit: f64) -> bool {
        let simd = self.simd;
        let mut all = simd.less_than_f64s(self.registers[0], simd.splat_f64s(limit));
        for i in 1..REGISTERS {
            all = simd.and_m64s(all, simd.less_than_f64s(self.registers[i], simd.splat_f64s(limit)));
        }
        simd.first_true_m64s(simd.not_m64s(all)) >= S::F64_LANES
    }

    #[inline(always)]
    fn binade(self) -> (Self, Self) {
        // With `map_bits`, the compiler would work on one lane at a time here.
        let simd = self.simd;
        let exponent_mask = self.constant(f64::INFINITY);
        let power = each_on_bits!(and_u64s, self, exponent_mask);

        // `pulp` shifts only 32-bit halves. A shift by 20 moves the biased exponent to bit 32. In the bits
        // of the number 2²⁰, that bit is worth 1: so an OR with them gives the number 2²⁰ + 1023 + k.
        let base = self.constant(f64::from(1 << 20));
        let mut exponent = power;
        for halves in bytemuck::cast_slice_mut::<_, S::u32s>(&mut exponent.registers) {
            *halves = simd.wrapping_dyn_shr_u32s(*halves, simd.splat_u32s(20));
        }
        (each_on_bits!(or_u64s, exponent, base) - (base + 1023.0), power)
    }

    #[inline(always)]
    fn map_bits(mut self, change: impl Fn(u64) -> u64) -> Self {
        for bits in bytemuck::cast_slice_mut::<_, u64>(&mut self.registers) {
            *bits = change(*bits);
        }
        self
    }
}
