//! Plans one edge collapse: the position of the new vertex, and whether its triangles are well formed.

use glam::{DMat3, DVec3, Vec3};

use super::working_mesh::{Edge, Wedge, WorkingMesh};

pub struct Collapse {
    pub edge: Edge,
    pub position: Vec3,
    /// The triangles that will surround the new vertex, in order.
    pub fan: Vec<Wedge>,
    /// The cosine of the sharpest crease that these triangles may make.
    pub crease_limit: f32,
}

/// The cosine of 65°, the most that neighbouring triangles may turn. A tube keeps six sides, and cannot go flat.
const CREASE_LIMIT: f32 = 0.42;
/// The cosine of the most that one collapse may tilt a triangle.
const TILT_LIMIT: f32 = 0.3;
/// The least `roundness` of a new triangle: that of one with angles of 13°, 83.5° and 83.5°, or 22°, 22° and 136°.
const ROUNDNESS_LIMIT: f32 = 0.38;
/// The pull towards the middle of the neighbours, which evens the triangles, against that of the old planes.
const CENTRING: f64 = 0.05;
const MAX_NEIGHBOURS: usize = 12;

impl Collapse {
    /// `None` if the collapse would change the topology, or make a worse fold or sliver than is allowed or was there.
    pub fn plan(working: &WorkingMesh, edge: Edge) -> Option<Self> {
        let fan = joined_fan(working, edge)?;
        let mut collapse = Self { edge, position: place(working, edge, &fan)?, fan, crease_limit: CREASE_LIMIT };
        let (roundness, crease) = collapse.shape(working)?;
        if roundness < ROUNDNESS_LIMIT && roundness < worst_roundness(working, edge) {
            return None;
        }
        if crease < CREASE_LIMIT {
            collapse.crease_limit = sharpest_crease(working, edge).min(CREASE_LIMIT);
        }
        (crease >= collapse.crease_limit).then_some(collapse)
    }

    /// The worst roundness and crease of the new triangles, or None if one of them tips over.
    fn shape(&self, working: &WorkingMesh) -> Option<(f32, f32)> {
        let normal = |wedge: &Wedge| working.span(self.position, wedge).try_normalize();
        let mut previous = normal(self.fan.last()?)?;
        let (mut least_round, mut sharpest) = (1.0_f32, 1.0_f32);
        for wedge in &self.fan {
            let new = normal(wedge)?;
            let [a, b, c] = working.triangles[wedge.triangle as usize].map(|corner| working.position(corner));
            if (b - a).cross(c - a).try_normalize().is_some_and(|old| old.dot(new) < TILT_LIMIT) {
                return None;
            }
            least_round = least_round.min(roundness(working, self.position, wedge));
            sharpest = sharpest.min(new.dot(previous)).min(new.dot(normal_beside(working, wedge.to, wedge.from)));
            previous = new;
        }
        Some((least_round, sharpest))
    }
}

/// The triangles around both ends that survive the collapse, if their far sides form one loop that meets no vertex
/// twice. This is the link condition: without it the collapse would pinch a tube or close a handle.
fn joined_fan(working: &WorkingMesh, [a, b]: Edge) -> Option<Vec<Wedge>> {
    let count = (working.fan(a).len() + working.fan(b).len()).checked_sub(4)?;
    if !(3..=MAX_NEIGHBOURS).contains(&count) {
        return None;
    }
    let mut fan: Vec<Wedge> = Vec::with_capacity(count);
    let mut next = working.wedge(a, b)?.to;
    for (end, other) in [(a, b), (b, a)] {
        for _ in 2..working.fan(end).len() {
            let wedge = *working.wedge(end, next)?;
            if wedge.to == other || fan.iter().any(|earlier| earlier.from == next) {
                return None;
            }
            fan.push(wedge);
            next = wedge.to;
        }
    }
    (next == fan[0].from).then_some(fan)
}

/// The volume-preserving position that minimises the quadric error and the distance to the neighbours' centroid.
fn place(working: &WorkingMesh, [a, b]: Edge, fan: &[Wedge]) -> Option<Vec3> {
    let origin = working.position(a).as_dvec3();
    let local = |vertex: u32| working.position(vertex).as_dvec3() - origin;
    let (mut stiffness, mut pull) = (DMat3::ZERO, DVec3::ZERO);
    let (mut area, mut normals, mut volume) = (0.0, DVec3::ZERO, 0.0);
    for end in [a, b] {
        let apex = local(end);
        for wedge in working.fan(end).iter().filter(|wedge| wedge.from != a && wedge.to != a) {
            let normal = (local(wedge.from) - apex).cross(local(wedge.to) - apex);
            let (size, height) = (normal.length(), normal.dot(apex));
            let unit = normal / (size + f64::MIN_POSITIVE);
            stiffness += DMat3::from_cols(normal * unit.x, normal * unit.y, normal * unit.z);
            pull += unit * height;
            (area, normals, volume) = (area + size, normals + normal, volume + height);
        }
    }
    let middle = fan.iter().map(|wedge| local(wedge.from)).sum::<DVec3>() / fan.len() as f64;
    let compliance = (stiffness + DMat3::from_diagonal(DVec3::splat(CENTRING * area))).try_inverse()?;
    let (free, outward) = (compliance * (pull + middle * CENTRING * area), compliance * normals);
    let position = (origin + free + outward * (volume - normals.dot(free)) / normals.dot(outward)).as_vec3();
    position.is_finite().then_some(position)
}

/// The area over that of an equilateral triangle with the same sum of squared sides.
fn roundness(working: &WorkingMesh, apex: Vec3, wedge: &Wedge) -> f32 {
    let (u, v) = (working.position(wedge.from) - apex, working.position(wedge.to) - apex);
    12_f32.sqrt() * u.cross(v).length() / (u.dot(u) + v.dot(v) + u.distance_squared(v) + f32::MIN_POSITIVE)
}

fn worst_roundness(working: &WorkingMesh, edge: Edge) -> f32 {
    let around = |end: u32| working.fan(end).iter().map(move |wedge| roundness(working, working.position(end), wedge));
    edge.into_iter().flat_map(around).fold(1.0, f32::min)
}

/// Over all sides of the triangles that the collapse replaces.
fn sharpest_crease(working: &WorkingMesh, edge: Edge) -> f32 {
    let mut sharpest = 1.0_f32;
    for end in edge {
        for wedge in working.fan(end) {
            let normal = working.span(working.position(end), wedge).normalize_or_zero();
            for (start, finish) in [(end, wedge.to), (wedge.to, wedge.from)] {
                sharpest = sharpest.min(normal.dot(normal_beside(working, start, finish)));
            }
        }
    }
    sharpest
}

/// The unit normal of the triangle with a side that runs from `start` to `end`.
fn normal_beside(working: &WorkingMesh, start: u32, end: u32) -> Vec3 {
    let wedge = working.wedge(start, end);
    wedge.map_or(Vec3::ZERO, |wedge| working.span(working.position(start), wedge).normalize_or_zero())
}
