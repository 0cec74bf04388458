//! Maps each vertex of a surface to a position on the centreline tree.
//!
//! A vertex is assigned to the centreline segment that fits it best: one radius away, and opposite to its normal. The
//! nearest centreline would assign the wall of a thick vessel to a thin one beside it.

use std::collections::VecDeque;

use glam::{UVec3, Vec3};
use rayon::prelude::*;

use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::arc_lengths;
use crate::space::Mesh;
use crate::util::progress::{Cancelled, Progress};

/// A point of a branch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub branch: u32,
    /// Millimetres along the centreline from the branch's first node.
    pub along: f32,
}

/// One for each vertex; none on a piece of the surface that no branch runs through.
pub type Places = Vec<Option<Place>>;

/// A centreline bends little within this many radii, so a straight line can stand for it.
const CHORD_RADII: f64 = 1.5;
/// A chord is a candidate only for vertices within this many radii plus `REACH_MM`.
const REACH_RADII: f32 = 1.5;
const REACH_MM: f32 = 0.6;
const MIN_RADIUS_MM: f32 = 0.05;
/// Breaks ties between two vessels that fit a vertex equally well, in favour of the nearer.
const COST_OF_DISTANCE: f32 = 0.03;
const VERTICES_PER_TASK: usize = 4096;
const CELLS_ALONG_A_SIDE: f32 = 96.0;
/// Cells grow until a chord lies in no more than this many on average.
const MAX_CELLS_PER_CHORD: usize = 256;

/// The places of the vertices of a surface around the tree's vessels.
pub fn places(mesh: &Mesh, tree: &Tree, progress: &Progress) -> Result<Places, Cancelled> {
    let chords = chords(tree);
    let cells = Cells::new(&chords);
    let mut places = vec![None; mesh.positions.len()];
    places.par_chunks_mut(VERTICES_PER_TASK).enumerate().try_for_each(|(chunk, places)| {
        for (place, vertex) in places.iter_mut().zip(chunk * VERTICES_PER_TASK..) {
            let (position, normal) = (mesh.positions[vertex], mesh.normals[vertex]);
            let candidates =
                cells.at(position).iter().filter_map(|&chord| chords[chord as usize].project(position, normal));
            *place = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place);
        }
        progress.check()
    })?;
    propagate(&mut places, &mesh.triangles);
    Ok(places)
}

#[derive(Clone, Copy)]
struct Joint {
    centre: Vec3,
    /// The normal of the plane that separates the chords on either side.
    tangent: Vec3,
    radius: f32,
    along: f32,
    ends_branch: bool,
}

struct Chord {
    branch: u32,
    from: Joint,
    to: Joint,
}

fn chords(tree: &Tree) -> Vec<Chord> {
    let mut chords = Vec::new();
    for (branch, id) in tree.branches().iter().zip(0..) {
        let points = tree.positions(&branch.nodes);
        let (arc, last) = (arc_lengths(&points), points.len() - 1);
        // A side branch does not take on the width of the junction that it leaves.
        let own_radius = |index: usize| tree.nodes()[branch.nodes[index]].radius;
        let radius = |index: usize| own_radius(index).min(own_radius(index.max(1)));
        let mut kept: Vec<usize> = (0..=last).collect();
        kept.dedup_by(|next, kept| *next < last && arc[*next] - arc[*kept] < CHORD_RADII * radius(*next));
        let joint = |at: usize| {
            let [before, here, after] = [at.saturating_sub(1), at, (at + 1).min(kept.len() - 1)].map(|at| kept[at]);
            let heading = |from: usize, to: usize| (points[to] - points[from]).normalize_or_zero();
            Joint {
                centre: points[here].as_vec3(),
                tangent: (heading(before, here) + heading(here, after)).normalize_or_zero().as_vec3(),
                radius: (radius(here) as f32).max(MIN_RADIUS_MM),
                along: arc[here] as f32,
                ends_branch: here == 0 || here == last,
            }
        };
        chords.extend((1..kept.len()).map(|at| Chord { branch: id, from: joint(at - 1), to: joint(at) }));
    }
    chords
}

impl Chord {
    /// The cost of assigning a vertex to this chord, in millimetres, and its position on the branch.
    #[inline]
    fn project(&self, position: Vec3, normal: Vec3) -> Option<(f32, Place)> {
        let Self { branch, from, to } = self;
        let (past, short) = ((position - from.centre).dot(from.tangent), (to.centre - position).dot(to.tangent));
        if (past < 0.0 && !from.ends_branch) || (short < 0.0 && !to.ends_branch) {
            return None;
        }
        let fraction = past.max(0.0) / (past.max(0.0) + short.max(0.0)).max(f32::MIN_POSITIVE);
        let outwards = position - from.centre.lerp(to.centre, fraction);
        let (distance, radius) = (outwards.length(), from.radius + fraction * (to.radius - from.radius));
        let facing = outwards.dot(normal) / distance;
        (facing > 0.0 && distance <= reach(radius)).then(|| {
            // Squared, the tilt of a normal on a rough wall counts for little.
            let cost = (distance - radius).powi(2) / radius + COST_OF_DISTANCE * distance + (1.0 - facing).powi(2);
            (cost, Place { branch: *branch, along: from.along + fraction * (to.along - from.along) })
        })
    }

    /// The corners of a box around all the vertices that it can be assigned.
    fn bounds(&self) -> [Vec3; 2] {
        let reach = reach(self.from.radius.max(self.to.radius));
        [self.from.centre.min(self.to.centre) - reach, self.from.centre.max(self.to.centre) + reach]
    }
}

fn reach(radius: f32) -> f32 {
    REACH_RADII * radius + REACH_MM
}

/// The chords that reach into each cube of a grid.
struct Cells {
    origin: Vec3,
    per_mm: f32,
    size: UVec3,
    /// Where each cell's chords start in `chords`.
    starts: Vec<u32>,
    chords: Vec<u32>,
}

impl Cells {
    fn new(chords: &[Chord]) -> Self {
        let boxes: Vec<[Vec3; 2]> = chords.iter().map(Chord::bounds).collect();
        let whole = boxes.iter().copied().reduce(|[low, high], other| [low.min(other[0]), high.max(other[1])]);
        let [origin, end] = whole.unwrap_or([Vec3::ZERO, Vec3::ONE]);
        let span = |corners: &[Vec3; 2], per_mm: f32| corners.map(|corner| ((corner - origin) * per_mm).as_uvec3());
        let entries = |per_mm: f32| -> usize {
            let spans = boxes.iter().map(|corners| span(corners, per_mm));
            spans.map(|[low, high]| (high - low + 1).element_product() as usize).sum()
        };
        let mut per_mm = CELLS_ALONG_A_SIDE / (end - origin).max_element().max(REACH_MM);
        while entries(per_mm) > MAX_CELLS_PER_CHORD * boxes.len() {
            per_mm /= 2.0;
        }
        let size = span(&[origin, end], per_mm)[1] + 1;
        let for_each_entry = |visit: &mut dyn FnMut(usize, u32)| {
            for ([low, high], chord) in boxes.iter().map(|corners| span(corners, per_mm)).zip(0..) {
                for row in (low.z..=high.z).flat_map(|z| (low.y..=high.y).map(move |y| z * size.y + y)) {
                    (low.x..=high.x).for_each(|x| visit((row * size.x + x) as usize, chord));
                }
            }
        };
        // A counting sort, which fills each cell from its end.
        let mut starts = vec![0_u32; size.element_product() as usize + 1];
        for_each_entry(&mut |cell, _| starts[cell] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        let mut chords = vec![0; starts[starts.len() - 1] as usize];
        for_each_entry(&mut |cell, chord| {
            starts[cell] -= 1;
            chords[starts[cell] as usize] = chord;
        });
        Self { origin, per_mm, size, starts, chords }
    }

    #[inline]
    fn at(&self, position: Vec3) -> &[u32] {
        let UVec3 { x, y, z } = ((position - self.origin) * self.per_mm).as_uvec3().min(self.size - 1);
        let cell = ((z * self.size.y + y) * self.size.x + x) as usize;
        &self.chords[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}

/// Gives unassigned vertices, such as those of a sac, the position of the nearest assigned one by breadth-first search
/// over the edges. A position therefore never crosses a gap.
fn propagate(places: &mut Places, triangles: &[[u32; 3]]) {
    let edges = triangles.par_iter().flat_map_iter(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut open: Vec<[u32; 2]> = edges.filter(|&[_, to]| places[to as usize].is_none()).collect();
    open.par_sort_unstable();
    let mut queue: VecDeque<_> = open.iter().filter(|&&[from, _]| places[from as usize].is_some()).collect();
    while let Some(&[from, to]) = queue.pop_front() {
        if places[to as usize].is_none() {
            places[to as usize] = places[from as usize];
            let first = open.partition_point(|edge| edge[0] < to);
            queue.extend(open[first..].iter().take_while(|edge| edge[0] == to));
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::algorithms::phantom::shapes::chain;
    use crate::algorithms::surface::{marching_cubes, tubes};
    use crate::algorithms::tree::Node;
    use crate::space::{Grid, Mask, Point, Volume};

    /// The voxel staircase around what lies at a negative distance, with its noisy normals.
    fn surface_of(distance: impl Fn(Point) -> f64) -> Mesh {
        let grid = Grid::aligned([64, 48, 40], Point::new(-6.0, -6.0, 0.0), DVec3::splat(0.25)).unwrap();
        let volume = Volume::from_fn(grid.clone(), |at| f32::from(distance(at) < 0.0));
        let mask: Mask = crate::algorithms::segment::labels::marked(&volume, &[], &grid);
        marching_cubes(&mask, None, &Progress::default()).unwrap()
    }

    /// Separate vessels along z, each given by its x and its radius.
    fn upright(vessels: &[(f64, f64)]) -> Tree {
        let nodes = (0..21 * vessels.len()).map(|id| {
            let ((x, radius), step) = (vessels[id / 21], id % 21);
            Node::new((step > 0).then(|| id - 1), Point::new(x, 0.0, step as f64 / 2.0), radius)
        });
        Tree::new(nodes.collect(), Vec::new())
    }

    fn from_wall(at: Point, (x, radius): (f64, f64)) -> f64 {
        (at.x - x).hypot(at.y) - radius
    }

    #[test]
    fn a_thin_vessel_on_a_thick_one_keeps_its_wall_and_takes_no_more() {
        for (thin, error) in [((5.5, 0.6), 0.0), ((5.5, 0.6), 0.4), ((6.1, 0.6), -0.4), ((7.0, 2.0), 0.0)] {
            let vessels = [(0.0, 5.0), thin];
            let mesh = surface_of(|at| from_wall(at, vessels[0]).min(from_wall(at, thin)));
            let places = places(&mesh, &upright(&[(0.0, 5.0 + error), thin]), &Progress::default()).unwrap();
            for (at, place) in mesh.positions.iter().zip(places).filter(|(at, _)| (1.0..9.0).contains(&at.z)) {
                let Place { branch, along } = place.unwrap();
                let off = from_wall(at.as_dvec3(), vessels[branch as usize]);
                assert!(off < 0.3 && (along - at.z).abs() < 1e-3, "{at} is {off} mm off branch {branch}, at {along}");
            }
        }
    }

    #[test]
    fn a_sac_goes_with_its_vessel_and_a_separate_piece_with_none() {
        let (sac, apart) = (Point::new(3.5, 0.0, 5.0), Point::new(-4.0, -4.0, 5.0));
        let mesh = surface_of(|at| from_wall(at, (0.0, 1.0)).min(at.distance(sac) - 3.0).min(at.distance(apart) - 1.0));
        let places = places(&mesh, &upright(&[(0.0, 1.0)]), &Progress::default()).unwrap();
        for (at, place) in mesh.positions.iter().zip(places) {
            assert_eq!(place.is_none(), at.as_dvec3().distance(apart) < 1.5, "{at}");
        }
    }

    #[test]
    fn places_found_on_tubes_are_those_that_the_tubes_were_made_from() {
        let tree = crate::algorithms::phantom::grow(1);
        let (mesh, made) = tubes(&tree);
        let found = places(&mesh, &tree, &Progress::default()).unwrap();
        let agree = |(a, b): &(Place, Place)| a.branch == b.branch && (a.along - b.along).abs() < 0.5;
        let same = made.iter().zip(found).filter_map(|(a, b)| a.zip(b)).filter(agree).count();
        // The rest is sunk into junctions.
        assert!(same as f64 > 0.85 * made.len() as f64, "{same} of {}", made.len());
    }

    #[test]
    fn a_lone_node_has_no_branch() {
        let tree = chain([(Point::ZERO, 2.0)]);
        let (mesh, made) = tubes(&tree);
        assert!(made.iter().all(Option::is_none));
        assert_eq!(places(&mesh, &tree, &Progress::default()), Ok(made));
    }
}
