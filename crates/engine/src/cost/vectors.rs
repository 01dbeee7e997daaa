//! Which vector instructions the kernels use.

use crate::names::named_enum;

named_enum! {
    /// The widest vector instructions to use. Results are the same for all; a width that the
    /// processor lacks falls back to the widest that it has.
    #[derive(Default)]
    Vectors, "vector width" {
        /// The widest that the processor has.
        #[default]
        Auto = "auto",
        /// The scalar twins of the kernels.
        Off = "off",
        /// What every processor of this architecture has: SSE2 or NEON.
        Baseline = "baseline",
        /// At most AVX2.
        Avx2 = "avx2",
    }
}
