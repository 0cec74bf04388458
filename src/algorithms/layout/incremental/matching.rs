//! Finds what an edited tree shares with the earlier one.

use foldhash::HashMap;
use glam::DVec2;

use crate::algorithms::layout::FlatMap;
use crate::algorithms::layout::flatten::LENGTH_TOLERANCE_MM;
use crate::algorithms::tree::Tree;
use crate::util::statistics::greatest;

/// A piece is a connected set of edges that the earlier tree had too, in either direction. Its drawing can be reused.
pub struct Matching {
    /// Where each node lay on the earlier map.
    pub earlier: Vec<Option<DVec2>>,
    /// The first node of each node's piece. A node without a shared edge is a piece of its own, of no length.
    pub piece: Vec<usize>,
    pub components: Vec<Component>,
}

pub struct Component {
    /// Parents first.
    pub nodes: Vec<usize>,
    /// The longest piece, which stays where it was, and its length.
    pub fixed_piece: Option<usize>,
    pub fixed_length: f64,
    pub is_one_piece: bool,
}

impl Matching {
    pub fn new(tree: &Tree, earlier: &Tree, map: &FlatMap) -> Self {
        let twins = twins(tree, earlier);
        let count = twins.len();
        let (mut piece, mut lengths): (Vec<_>, _) = ((0..count).collect(), vec![0.0; count]);
        let (mut members, mut component_of) = (Vec::<Vec<usize>>::new(), vec![0; count]);
        for (id, node) in tree.nodes().iter().enumerate() {
            let Some(parent) = node.parent else {
                component_of[id] = members.len();
                members.push(vec![id]);
                continue;
            };
            component_of[id] = component_of[parent];
            members[component_of[id]].push(id);
            // Rounding the positions may have changed the length.
            let is_shared = twins[id].zip(twins[parent]).is_some_and(|(a, b)| {
                let error = map.positions[a].distance(map.positions[b]) - tree.edge_length(id);
                are_joined(earlier, a, b) && error.abs() <= LENGTH_TOLERANCE_MM
            });
            if is_shared {
                piece[id] = piece[parent];
                lengths[piece[id]] += tree.edge_length(id);
            }
        }
        let component = |nodes: Vec<usize>| {
            let longest = greatest(nodes.iter().copied(), |&node| lengths[node]).unwrap_or(nodes[0]);
            let is_one_piece = nodes.iter().all(|&node| piece[node] == longest);
            let is_known = lengths[longest] > 0.0 || (is_one_piece && twins[longest].is_some());
            Component { fixed_piece: is_known.then_some(longest), fixed_length: lengths[longest], is_one_piece, nodes }
        };
        let components = members.into_iter().map(component).collect();
        Self { earlier: twins.iter().map(|twin| twin.map(|twin| map.positions[twin])).collect(), piece, components }
    }
}

fn are_joined(tree: &Tree, a: usize, b: usize) -> bool {
    tree.nodes()[a].parent == Some(b) || tree.nodes()[b].parent == Some(a)
}

/// A node's position in the four decimals of a result file.
fn key(tree: &Tree, node: usize) -> [i64; 3] {
    (tree.nodes()[node].position * 1e4).round().as_i64vec3().to_array()
}

fn neighbours(tree: &Tree, node: usize) -> impl Iterator<Item = usize> {
    tree.nodes()[node].parent.into_iter().chain(tree.children(node).iter().copied())
}

/// For each node, the earlier node at its position, each taken once. Among several, the neighbours decide.
fn twins(tree: &Tree, earlier: &Tree) -> Vec<Option<usize>> {
    /// Bounds the cost where thousands of nodes coincide.
    const MAX_CANDIDATES: usize = 16;

    // The earlier nodes at one position form a linked list.
    let mut first = HashMap::with_capacity_and_hasher(earlier.nodes().len(), Default::default());
    let mut next = vec![None; earlier.nodes().len()];
    for node in (0..next.len()).rev() {
        next[node] = first.insert(key(earlier, node), node);
    }
    let (mut twins, mut taken) = (Vec::<Option<usize>>::new(), vec![false; next.len()]);
    for (id, node) in tree.nodes().iter().enumerate() {
        let (here, parent) = (key(tree, id), node.parent.and_then(|parent| twins[parent]));
        let is_free = |other: &usize| !taken[*other] && key(earlier, *other) == here;
        let joined = || parent.into_iter().flat_map(|parent| neighbours(earlier, parent)).filter(is_free);
        let mut candidates: Vec<_> = joined().take(MAX_CANDIDATES).collect();
        if candidates.is_empty() {
            let coincident = std::iter::successors(first.get(&here).copied(), |&other| next[other]);
            candidates.extend(coincident.filter(is_free).take(MAX_CANDIDATES));
        }
        let shared_children = |&other: &usize| {
            let is_shared = |child: &&usize| neighbours(earlier, other).any(|n| key(earlier, n) == key(tree, **child));
            tree.children(id).iter().filter(is_shared).count() as f64
        };
        let twin = if candidates.len() > 1 { greatest(candidates, shared_children) } else { candidates.pop() };
        twin.inspect(|&twin| taken[twin] = true);
        twins.push(twin);
    }
    twins
}
