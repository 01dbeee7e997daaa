//! Chooses the vector instructions that packing and wirelength use. The choice is made at run time,
//! so one executable suits every processor, and tests can compare all widths.

use fearless_simd::Level;

use crate::names::named_enum;

named_enum! {
    /// The widest vector instructions to use. Results are the same for all; a width that the
    /// processor lacks falls back to the widest that it has.
    #[derive(Default)]
    #[non_exhaustive]
    pub Vectors, "vector width" {
        /// The widest that the processor has.
        #[default]
        Auto = "auto",
        /// No vector instructions.
        Off = "off",
        /// What every processor of this architecture has: SSE2 or NEON.
        Baseline = "baseline",
        /// At most AVX2.
        Avx2 = "avx2",
    }
}

impl Vectors {
    /// The instruction set to use, or `None` for scalar code.
    pub(crate) fn level(self) -> Option<Level> {
        match self {
            Self::Auto => Some(Level::new()),
            Self::Off => None,
            Self::Baseline => Some(Level::baseline()),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => Some(Level::new().as_avx2().map_or_else(Level::new, Level::Avx2)),
            #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
            Self::Avx2 => Some(Level::new()),
        }
    }
}
