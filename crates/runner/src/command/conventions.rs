//! The convention flags that several subcommands share.

use std::path::Path;

use clap::builder::PossibleValue;
use floorlab_engine::circuit::{AspectRange, Conventions, Instance, OutlineRule, PadRule, PinRule};
use tracing::warn;

use crate::catalog::{self, Benchmark};
use crate::experiment::odd_pads;
use crate::system::error::{Error, Result};
use crate::system::number;

#[derive(clap::Args)]
#[command(next_help_heading = "Conventions")]
pub(super) struct ConventionFlags {
    /// Where pads are: fixed, scaled (onto the outline or chip) or ignored
    #[arg(long, default_value = "fixed", value_name = "RULE")]
    pads: PadRule,
    /// Make every hard rectangle soft, with this range of width over height
    #[arg(long, value_name = "LO:HI", value_parser = aspect_range)]
    soft: Option<AspectRange>,
    /// A fixed outline this many per cent larger than the block area
    #[arg(long, value_name = "PCT", conflicts_with = "outline", allow_negative_numbers = true)]
    #[arg(value_parser = number::percent)]
    whitespace: Option<f64>,
    /// A fixed outline, or `none` to drop the file's
    #[arg(long, value_name = "WxH", value_parser = outline)]
    outline: Option<OutlineRule>,
    /// Width over height of the outline that --whitespace makes [default: 1]
    #[arg(long, value_name = "RATIO", requires = "whitespace")]
    outline_aspect: Option<f64>,
    /// Without an outline, a limit on the chip's longer side over its shorter
    #[arg(long, value_name = "RATIO", default_value = "none", value_parser = limit)]
    max_aspect: Limit,
    /// Whether blocks may be turned and mirrored
    #[arg(long, default_value = "on", value_parser = switch(), value_name = "on|off")]
    rotation: String,
    /// Where pins are: offsets or centres
    #[arg(long, default_value = "offsets", value_name = "RULE")]
    pins: PinRule,
}

/// An alias, so that clap takes the option as the value rather than as an optional flag.
type Limit = Option<f64>;

impl ConventionFlags {
    pub(super) fn conventions(&self) -> Conventions {
        let aspect = self.outline_aspect.unwrap_or(1.0);
        let sized = self.whitespace.map(|percent| OutlineRule::Whitespace { percent, aspect });
        let mut conventions = Conventions::default();
        conventions.pads = self.pads;
        conventions.pins = self.pins;
        conventions.soft = self.soft;
        conventions.outline = sized.or(self.outline).unwrap_or_default();
        conventions.max_aspect = self.max_aspect;
        conventions.rotation = matches!(self.rotation.as_str(), "on" | "true");
        conventions
    }

    /// Finds and reads `benchmark`, and applies the conventions to it.
    pub(super) fn load(&self, benchmark: &str) -> Result<Instance> {
        self.apply(catalog::load(benchmark, Path::new(""))?)
    }

    /// As [`ConventionFlags::load`], for a benchmark that is read already.
    pub(super) fn apply(&self, benchmark: Benchmark) -> Result<Instance> {
        let instance =
            Instance::new(benchmark.circuit, self.conventions()).map_err(Error::input)?;
        if self.max_aspect.is_some() && instance.outline().is_some() {
            warn!("--max-aspect has no effect within the file's outline; see `--outline none`");
        }
        if let Some(oddity) = odd_pads(&instance) {
            warn!("{oddity}");
        }
        Ok(instance)
    }
}

/// An experiment file spells these `true` and `false`.
fn switch() -> [PossibleValue; 2] {
    [PossibleValue::new("on").alias("true"), PossibleValue::new("off").alias("false")]
}

fn aspect_range(text: &str) -> std::result::Result<AspectRange, &'static str> {
    let [min, max] = number::pair(text).ok_or("expected two aspects, such as 0.5:2 or 1/3:3")?;
    Ok(AspectRange { min, max })
}

fn outline(text: &str) -> std::result::Result<OutlineRule, &'static str> {
    if text == "none" {
        return Ok(OutlineRule::Free);
    }
    number::pair(text).map(OutlineRule::Fixed).ok_or("expected a size such as 440x440, or none")
}

fn limit(text: &str) -> std::result::Result<Limit, &'static str> {
    if text == "none" {
        Ok(None)
    } else {
        number::finite(text).map(Some).ok_or("expected a number, or none")
    }
}
