//! The map while parts are attached to it: one chain for all trees, of which some links are drawn already.
//!
//! Each tree is rooted in the piece that stays. Two virtual links join it to a common root far away, so that the forest
//! is one linkage. The second continues the tree's first vessel backwards, which gives angles at its root a meaning.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::matching::Matching;
use crate::algorithms::layout::View;
use crate::algorithms::layout::chain::{self, Chain, SINGLE_LINK_CURVATURE};
use crate::algorithms::layout::lattice;
use crate::algorithms::layout::linkage::{Linkage, Pose};
use crate::algorithms::layout::rect_bvh::{Rect, RectBvh};
use crate::algorithms::layout::targets::{self, AngleTarget};
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;

const COMMON_ROOT_MM: f64 = 1e5;
const INFLOW_MM: f64 = 50.0;
/// A link that a pose moves by less than this keeps its positions.
const UNMOVED_MM: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Virtual,
    Drawn,
    Pending,
}

/// What is known of a node of the full tree and of the edge that arrives there.
#[derive(Clone, Copy, Default)]
struct Origin {
    /// In the edited tree; a virtual node has none.
    node: Option<usize>,
    component: usize,
    earlier: DVec2,
    /// The earlier map has this edge.
    is_shared: bool,
    is_fixed: bool,
}

pub struct Scene {
    full: Tree,
    origins: Vec<Origin>,
    /// Of the nodes of the full tree, on the lattice.
    positions: Vec<DVec2>,
    pub chain: Chain,
    pub linkage: Linkage,
    /// The angles in the patient.
    pub targets: Vec<AngleTarget>,
    pub states: Vec<State>,
}

/// The same angle, from -π to π.
pub fn wrapped(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}

impl Scene {
    pub fn new(tree: &Tree, matching: &Matching, view: View) -> Self {
        let mut nodes = vec![Node::new(None, Point::splat(COMMON_ROOT_MM), 0.0)];
        let mut origins = vec![Origin::default()];
        let earlier = |node: usize| matching.earlier[node].unwrap_or_default();
        for (component, piece) in matching.components.iter().map(|component| component.fixed_piece).enumerate() {
            let Some(root) = piece else { continue };
            let Some(&next) = tree.children(root).iter().find(|&&child| matching.piece[child] == root) else {
                continue;
            };
            let [from, to] = [root, next].map(|node| tree.nodes()[node].position);
            nodes.push(Node::new(Some(0), from + (from - to).normalize() * INFLOW_MM, 0.0));
            let inflow = earlier(root) + (earlier(root) - earlier(next)).normalize_or(DVec2::X) * INFLOW_MM;
            origins.push(Origin { component, earlier: inflow, ..Origin::default() });
            let mut pending = vec![(root, root, nodes.len() - 1)];
            while let Some((id, before, parent)) = pending.pop() {
                let around = tree.children(id).iter().copied().rev().chain(tree.nodes()[id].parent);
                pending.extend(around.filter(|&other| other != before).map(|other| (other, id, nodes.len())));
                nodes.push(Node { parent: Some(parent), ..tree.nodes()[id] });
                let (is_shared, is_fixed) = (matching.piece[id] == matching.piece[before], matching.piece[id] == root);
                origins.push(Origin { node: Some(id), component, earlier: earlier(id), is_shared, is_fixed });
            }
        }
        let full = Tree::new(nodes, Vec::new());
        let is_virtual = |node: usize| origins[full.nodes()[node].parent.unwrap_or(0)].node.is_none();
        let ends_piece =
            |node: usize| full.children(node).iter().any(|&child| origins[child].is_shared != origins[node].is_shared);
        let chain = Chain::keeping(&full, |node| is_virtual(node) || ends_piece(node));
        let state = |&node: &usize| match (is_virtual(node), origins[node].is_fixed) {
            (true, _) => State::Virtual,
            (false, true) => State::Drawn,
            (false, false) => State::Pending,
        };
        Self {
            states: chain.source.iter().map(state).collect(),
            positions: origins.iter().map(|origin| origin.earlier).collect(),
            linkage: Linkage::new(&chain.tree),
            targets: targets::targets(&full, &chain, view),
            chain,
            full,
            origins,
        }
    }

    pub fn parent(&self, link: usize) -> usize {
        self.linkage.links[link].parent
    }

    pub fn children(&self, link: usize) -> &[usize] {
        self.chain.tree.children(link)
    }

    fn origin(&self, link: usize) -> &Origin {
        &self.origins[self.chain.source[link]]
    }

    pub fn component(&self, link: usize) -> usize {
        self.origin(link).component
    }

    /// Whether the earlier map has a drawing of this link.
    pub fn is_shared(&self, link: usize) -> bool {
        self.origin(link).is_shared
    }

    /// Where the end of a link of a piece lay on the earlier map.
    pub fn earlier(&self, link: usize) -> DVec2 {
        self.origin(link).earlier
    }

    pub fn earlier_chord(&self, link: usize) -> DVec2 {
        self.earlier(link) - self.earlier(self.parent(link))
    }

    /// The distance between a link's ends on the finished map.
    pub fn chord_length(&self, link: usize) -> f64 {
        let at = |link: usize| self.positions[self.chain.source[link]];
        match self.states[link] {
            State::Pending if self.is_shared(link) => self.earlier_chord(link).length(),
            State::Pending => self.linkage.links[link].length,
            _ => at(link).distance(at(self.parent(link))),
        }
    }

    /// The links as they are drawn. Pending links lie where they did on the earlier map, if anywhere.
    pub fn pose(&self) -> Pose {
        let positions: Vec<_> = self.chain.source.iter().map(|&node| self.positions[node]).collect();
        let mut headings = vec![0.0; positions.len()];
        for link in 1..positions.len() {
            let before = headings[self.parent(link)];
            headings[link] = before + wrapped((positions[link] - positions[self.parent(link)]).to_angle() - before);
        }
        Pose { headings, positions }
    }

    /// Makes a link and all beyond it pending. The link counts as new from now on, and so may leave on another side.
    pub fn detach(&mut self, link: usize) {
        self.chain.span(link).for_each(|node| self.origins[node].is_shared = false);
        let mut pending = vec![link];
        while let Some(link) = pending.pop() {
            self.states[link] = State::Pending;
            pending.extend(self.children(link));
        }
    }

    /// Each node of the edited tree that is here, with its position.
    pub fn drawn_nodes(&self) -> impl Iterator<Item = (usize, DVec2)> {
        self.origins.iter().zip(&self.positions).filter_map(|(origin, &position)| Some((origin.node?, position)))
    }

    /// Draws all nodes of some links, given in order, as a pose has them. `mirrored` concerns pending links that were
    /// drawn before. Changes nothing, and returns false, if edges of the tree would meet.
    pub fn draw(&mut self, links: &[usize], pose: &Pose, mirrored: bool) -> bool {
        let mut straight = vec![false; self.states.len()];
        for _ in 0..3 {
            let positions = self.restored(links, pose, mirrored, &straight);
            let crossed = self.crossed_links(links, &positions);
            if crossed.is_empty() {
                self.positions = positions;
                links.iter().for_each(|&link| self.states[link] = State::Drawn);
                return true;
            }
            crossed.into_iter().for_each(|link| straight[link] = true);
        }
        false
    }

    fn restored(&self, links: &[usize], pose: &Pose, mirrored: bool, straight: &[bool]) -> Vec<DVec2> {
        let mut positions = self.positions.clone();
        for &link in links {
            let [first, last] = [self.parent(link), link].map(|link| self.chain.source[link]);
            let is_unmoved = self.states[link] == State::Drawn
                && positions[first] == self.positions[first]
                && pose.positions[link].distance(self.positions[last]) < UNMOVED_MM;
            if is_unmoved {
                continue;
            }
            // Aiming at the end keeps small errors from adding up along a vessel.
            let mut at = positions[first];
            let heading = (pose.positions[link] - at).to_angle();
            let bulge = self.bulge(link, pose, mirrored);
            for (node, offset) in self.chain.span(link).zip(bulge) {
                let offset = if straight[link] { 0.0 } else { offset };
                at += DVec2::from_angle(heading + offset) * self.full.edge_length(node);
                positions[node] = lattice::millimetres(lattice::snap(at));
            }
        }
        positions
    }

    /// The angles of a link's edges to its chord.
    fn bulge(&self, link: usize, pose: &Pose, mirrored: bool) -> Vec<f64> {
        let is_pending = self.states[link] == State::Pending;
        if is_pending && !self.is_shared(link) {
            let curvature = |after: usize| {
                let [a, b] = [self.parent(after), after].map(|link| self.linkage.links[link].length);
                let is_bend = self.children(self.parent(after)).len() == 1 && !self.is_shared(after);
                is_bend.then(|| 2.0 * wrapped(self.linkage.turn(pose, after)) / (a + b))
            };
            let (start, end) = (curvature(link), self.children(link).first().and_then(|&child| curvature(child)));
            let ends = [start.or(end), end.or(start)].map(|end| end.unwrap_or(SINGLE_LINK_CURVATURE));
            let lengths: Vec<_> = self.chain.span(link).map(|node| self.full.edge_length(node)).collect();
            return chain::curve(&lengths, self.linkage.links[link].length, ends);
        }
        let at = |node: usize| if is_pending { self.origins[node].earlier } else { self.positions[node] };
        let chord = at(self.chain.source[link]) - at(self.chain.source[self.parent(link)]);
        let sign = if is_pending && mirrored { -1.0 } else { 1.0 };
        let edge = |node: usize| at(node) - at(self.full.nodes()[node].parent.unwrap_or(node));
        self.chain.span(link).map(|node| sign * wrapped(edge(node).to_angle() - chord.to_angle())).collect()
    }

    /// Those of `links` that meet an edge of their own tree. Other trees are shifted away later.
    fn crossed_links(&self, links: &[usize], positions: &[DVec2]) -> Vec<usize> {
        let ends = |node: usize| [self.full.nodes()[node].parent.unwrap_or(node), node];
        let rect = |node: usize| Rect::around(positions[ends(node)[0]], positions[node], 0.0);
        let mut rects = vec![Rect::EMPTY; positions.len()];
        let component = self.component(links[0]);
        let is_drawn = |&link: &usize| self.states[link] == State::Drawn && self.component(link) == component;
        for link in (0..self.states.len()).filter(is_drawn).chain(links.iter().copied()) {
            self.chain.span(link).for_each(|node| rects[node] = rect(node));
        }
        let edges = RectBvh::new(rects.into_iter());
        let meet = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
            let site = |node: usize| lattice::snap(positions[node]);
            a != c && a != d && b != c && lattice::segments_meet([a, b].map(site), [c, d].map(site))
        };
        let is_crossed = |node: usize| edges.any_near(rect(node), |other| meet(ends(node), ends(other)));
        links.iter().copied().filter(|&link| self.chain.span(link).any(is_crossed)).collect()
    }
}
