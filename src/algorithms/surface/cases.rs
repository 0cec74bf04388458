//! The marching-cubes case table: the triangles for each of the 256 corner configurations, derived on first use.
//!
//! Bit `axis` of a corner's number is its coordinate on that axis, and bit `corner` of a case says that it is inside.
//! The surface's trace on a face depends on that face alone, and no other triangle edge lies in a face. So two cubes
//! always agree, and every edge joins exactly two triangles.

use std::sync::LazyLock;

use glam::DVec3;

/// A cube edge that the surface cuts: the one that leaves an inside corner along an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    pub corner: usize,
    pub axis: usize,
}

/// The surface within one cube. Triangles index `cuts`, and run anticlockwise seen from outside.
pub struct Case {
    pub cuts: Vec<Cut>,
    pub triangles: Vec<[usize; 3]>,
}

pub static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| (0..=u8::MAX).map(derive).collect());

fn derive(case: u8) -> Case {
    let mut traces = face_traces(case);
    let (mut cuts, mut polygons) = (Vec::new(), Vec::new());
    while let Some(&(mut cut, _)) = traces.first() {
        let first = cuts.len();
        while let Some(found) = traces.iter().position(|trace| trace.0 == cut) {
            cuts.push(cut);
            cut = traces.remove(found).1;
        }
        polygons.push((first..cuts.len()).collect::<Vec<_>>());
    }
    let opposite_corners = (0..4).any(|corner| case == 1 << corner | 1 << (7 - corner));
    let triangles = if opposite_corners {
        tunnel(&cuts)
    } else {
        polygons
            .iter()
            .flat_map(|polygon| span(polygon, &cuts).expect("each rim can be spanned clear of the faces").1)
            .collect()
    };
    Case { cuts, triangles }
}

/// Directed lines across the faces. Each cuts off a run of outside corners, so diagonal inside corners stay joined.
fn face_traces(case: u8) -> Vec<(Cut, Cut)> {
    let inside = |corner: usize| case >> corner & 1 == 1;
    let cut = |corner: usize, outside: usize| Cut { corner, axis: (corner ^ outside).trailing_zeros() as usize };
    let mut traces = Vec::new();
    for (axis, side) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        let (u, v) = (1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3));
        let anticlockwise = if side == 1 { [0, u, u | v, v] } else { [0, v, u | v, u] };
        let corner = |step: usize| anticlockwise[step % 4] | side << axis;
        for leave in (0..4).filter(|&step| inside(corner(step)) && !inside(corner(step + 1))) {
            let enter = (leave + 2..).find(|&step| inside(corner(step))).expect("the walk returns to its start");
            traces.push((cut(corner(enter), corner(enter - 1)), cut(corner(leave), corner(leave + 1))));
        }
    }
    traces
}

/// Joins two corners that touch only across the cube, so that a thin diagonal vessel stays one tube.
fn tunnel(cuts: &[Cut]) -> Vec<[usize; 3]> {
    let wall = |from: usize| {
        let to = from / 3 * 3 + (from + 1) % 3;
        let third_axis = 3 - cuts[from].axis - cuts[to].axis;
        let apex = cuts.iter().position(|cut| *cut == Cut { corner: 7 - cuts[from].corner, axis: third_axis });
        [from, to, apex.expect("a lone corner is cut on all three axes")]
    };
    (0..6).map(wall).collect()
}

/// Triangulates a polygon with the shortest diagonals that lie in no face of the cube. Also returns their total length.
fn span(polygon: &[usize], cuts: &[Cut]) -> Option<(f64, Vec<[usize; 3]>)> {
    let &[first, _, .., last] = polygon else { return Some((0.0, Vec::new())) };
    let part = |polygon: &[usize]| {
        let (a, b) = (cuts[polygon[0]].middle(), cuts[polygon[polygon.len() - 1]].middle());
        let in_face = (0..3).any(|axis| a[axis] == b[axis] && a[axis] != 0.5);
        let (length, triangles) = (polygon.len() == 2 || !in_face).then(|| span(polygon, cuts))??;
        Some((length + a.distance(b), triangles))
    };
    let choices = (1..polygon.len() - 1).filter_map(|apex| {
        let (before, after) = (part(&polygon[..=apex])?, part(&polygon[apex..])?);
        Some((before.0 + after.0, [before.1, after.1, vec![[first, polygon[apex], last]]].concat()))
    });
    choices.min_by(|a, b| a.0.total_cmp(&b.0))
}

impl Cut {
    fn middle(self) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|axis| if axis == self.axis { 0.5 } else { (self.corner >> axis & 1) as f64 }))
    }
}
