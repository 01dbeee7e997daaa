//! Finds constraints that plainly contradict each other, so that no search is wasted on them.
//!
//! Whether constraints can be met is NP-complete, so these tests are one-sided: what they refuse has
//! no legal floorplan, and what they pass may have none. Each block's own constraints give the
//! places that it can take (`spots`). From these follow the blocks that find no free place
//! (`crowding`), the sides and areas that are overfull (`capacity`), and the groups and shapes that
//! cannot be (`sets`).

mod capacity;
mod crowding;
mod scene;
mod sets;
mod spots;

use super::Instance;
pub use scene::Conflict;
use scene::Scene;

impl Instance {
    /// Constraints that plainly cannot all be met, if there are any. An instance that has a legal
    /// floorplan has none.
    pub fn conflict(&self) -> Option<Conflict> {
        if self.circuit().constraints.is_empty() {
            return None;
        }
        let scene = match Scene::new(self) {
            Ok(scene) => scene,
            Err(conflict) => return Some(conflict),
        };
        let tests = [
            capacity::shared_corner,
            capacity::edge_out_of_reach,
            crowding::no_free_place,
            capacity::overfull_side,
            capacity::overfull_area,
            capacity::overfull_with_halos,
            sets::no_common_shape,
            sets::broken_group,
        ];
        tests.into_iter().find_map(|test| test(&scene))
    }
}
