//! The links of a scene that move, as a linkage of their own, so that a step costs no more than they need.

use glam::DVec2;

use super::part::Part;
use super::scene::Scene;
use super::start::Start;
use crate::algorithms::layout::linkage::{Linkage, Pose};
use crate::algorithms::tree::{Node, Tree};

pub struct Mobile {
    pub links: Vec<Moving>,
    /// The moving links, the fixed nodes that they hang on, and a fixed root that holds those.
    pub linkage: Linkage,
    /// The scene's node for each of these, and the reverse. All fixed nodes of the scene count as the root.
    pub source: Vec<usize>,
    pub local: Vec<usize>,
}

pub struct Moving {
    /// In the scene.
    pub link: usize,
    /// At the start and at the end.
    pub lengths: [f64; 2],
    /// Where its end is held.
    pub anchor: Option<DVec2>,
}

impl Mobile {
    /// `moving` is in order.
    pub fn new((scene, part, drawn): (&Scene, &Part, &Pose), start: &Start, moving: &[usize]) -> Self {
        let (mut source, mut local) = (vec![0], vec![0; scene.states.len()]);
        let mut nodes = vec![scene.chain.tree.nodes()[0]];
        let mut add = |link: usize, parent: usize| {
            nodes.push(Node { parent: Some(parent), ..scene.chain.tree.nodes()[link] });
            source.push(link);
            source.len() - 1
        };
        let mut links = Vec::with_capacity(moving.len());
        for &link in moving {
            let (parent, length) = (scene.parent(link), scene.chord_length(link));
            let hung_on = if local[parent] == 0 { add(parent, 0) } else { local[parent] };
            local[link] = add(link, hung_on);
            links.push(match part.links.binary_search(&link) {
                Ok(index) => {
                    let anchor = (start.in_place && scene.is_shared(link)).then(|| scene.earlier(link));
                    Moving { link, lengths: [start.lengths[index], length], anchor }
                }
                Err(_) => Moving { link, lengths: [length; 2], anchor: Some(drawn.positions[link]) },
            });
        }
        Self { links, linkage: Linkage::new(&Tree::new(nodes, Vec::new())), source, local }
    }

    /// How far each node of the linkage moves if the lengths make a fraction of their change and no joint turns.
    pub fn growth_shifts(&self, pose: &Pose, fraction: f64) -> Vec<DVec2> {
        let mut shifts = vec![DVec2::ZERO; self.source.len()];
        for &Moving { link, lengths: [from, to], .. } in &self.links {
            let own = if from == to { DVec2::ZERO } else { DVec2::from_angle(pose.headings[link]) * (to - from) };
            let id = self.local[link];
            shifts[id] = shifts[self.linkage.links[id].parent] + own * fraction;
        }
        shifts
    }
}
