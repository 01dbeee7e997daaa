//! The solvers and sizers that come with the engine.

use crate::analytic::Analytic;
use crate::anneal::{Annealer, AnyBlocks};
use crate::representation::{
    Acg, BStarTree, Bsg, CornerBlockList, Lcg, OTree, Representation, SlicingTree, Tcg,
    TwinBinarySequence,
};
use crate::search::Registry;
use crate::sizing::{Convex, Exact, Slack, TrustRegion};
use crate::skyline::Skyline;

impl Registry {
    /// Everything that the engine has.
    pub fn builtin() -> Self {
        let mut registry = Self::default();
        registry.add_representation::<Lcg>();
        registry.add_representation::<Acg>();
        // The sequence pair, over units where there are polygons.
        registry.add_solver(AnyBlocks);
        registry.add_representation::<Tcg>();
        registry.add_representation::<BStarTree>();
        registry.add_representation::<OTree>();
        registry.add_representation::<TwinBinarySequence>();
        registry.add_representation::<CornerBlockList>();
        registry.add_representation::<Bsg>();
        registry.add_representation::<SlicingTree>();
        registry.add_solver(Skyline).add_solver(Analytic);
        // The first sizer that can take a circuit is its default.
        registry.add_sizer(Exact).add_sizer(TrustRegion);
        registry.add_sizer(Convex::Reduced).add_sizer(Convex::Full);
        registry.add_sizer(Slack::Spread).add_sizer(Slack::Bottleneck);
        registry
    }

    /// Adds the annealer over `R`.
    pub fn add_representation<R: Representation>(&mut self) -> &mut Self {
        self.add_solver(Annealer::<R>::default())
    }
}
