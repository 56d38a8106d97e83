//! The sizes past which input is refused at once. All are far above real use.
//!
//! ```
//! assert!(lindet::Options::default().digits(lindet::limits::DIGITS + 1).is_err());
//! ```

/// Digits in one number.
pub const NUMBER_DIGITS: usize = 2_000;
/// Size of a decimal exponent.
pub const EXPONENT: i64 = 10_000;
/// Significant digits that can be asked of a value.
pub const DIGITS: u32 = 1_000;
/// Bytes in a formula.
pub const FORMULA_LENGTH: usize = 4_000;
/// Depth of brackets, functions, signs and powers in a formula.
pub const FORMULA_NESTING: usize = 40;
/// Degree of a formula or polynomial, and size of a power.
pub const DEGREE: usize = 100;
/// Species in a typed system.
pub const SPECIES: usize = 12;
/// Stages in a matrix.
pub const STAGES: usize = 500;
/// Keys in a typed system.
pub const KEYS: usize = 99;
/// Bytes in the name of a species or parameter.
pub const NAME_LENGTH: usize = 60;
/// Terms in a mixture of kernels.
pub const KERNEL_TERMS: usize = 100;
/// Distances in a kernel's `atoms` and `sample` terms together.
pub const KERNEL_DISTANCES: usize = 1_000_000;
/// Bytes in a problem file, or in one value.
pub const PROBLEM_BYTES: usize = 32 << 20;
/// Bytes in a report.
pub const REPORT_BYTES: usize = 128 << 20;
/// The budget for ranges, and so the parts in a report.
pub const BUDGET: u32 = 1_000_000;
