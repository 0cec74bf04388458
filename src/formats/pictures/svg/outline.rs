//! The outline of a disc that changes size as it slides along a line, as SVG path data.

use glam::{DVec2, I64Vec2};

/// Beyond this turn, in radians, even the thinnest wall is rounded by an arc.
const MAX_TURN: f64 = 1.0;
/// Path data counts in thousandths of a millimetre.
const STEPS_PER_MM: f64 = 1000.0;

#[derive(Clone, Copy, Debug)]
pub struct Disc {
    pub centre: DVec2,
    pub radius: f64,
}

/// Appends closed shapes with round ends that together cover the sweep, to within `tolerance`.
///
/// Where a wall would fold over itself, one shape ends and the next begins. All wind the same way, so their overlaps
/// are filled.
pub fn sweep(out: &mut String, discs: &[Disc], tolerance: f64) {
    let mut slopes: Vec<Slope> = discs.windows(2).map(|pair| Slope::between(pair[0], pair[1])).collect();
    if slopes.is_empty() {
        slopes.push(Slope::between(discs[0], discs[0]));
    }
    let mut start = 0;
    for (index, pair) in slopes.windows(2).enumerate() {
        let turn = pair[0].heading.distance(pair[1].heading) + (pair[0].lean - pair[1].lean).abs();
        let arc = turn * discs[index + 1].radius;
        let (cuts_corner, folds) = (arc * turn / 8.0 > tolerance, arc > pair[0].length.min(pair[1].length));
        if turn > MAX_TURN || cuts_corner || folds {
            shape(out, &discs[start..=index + 1], &slopes[start..=index]);
            start = index + 1;
        }
    }
    shape(out, &discs[start..], &slopes[start..]);
}

/// The way from one disc to the next.
struct Slope {
    heading: DVec2,
    length: f64,
    /// The sine of the angle by which the walls close in.
    lean: f64,
}

impl Slope {
    fn between(from: Disc, to: Disc) -> Self {
        let step = to.centre - from.centre;
        let length = step.length().max(1e-9);
        Self {
            heading: step.normalize_or(DVec2::X),
            length,
            lean: ((from.radius - to.radius) / length).clamp(-0.98, 0.98),
        }
    }
}

fn shape(out: &mut String, discs: &[Disc], slopes: &[Slope]) {
    let wall = |index: usize, side: f64| {
        let (before, after) = (&slopes[index.saturating_sub(1)], &slopes[index.min(slopes.len() - 1)]);
        let (heading, lean) = ((before.heading + after.heading).normalize(), (before.lean + after.lean) / 2.0);
        let outward = heading * lean + heading.perp() * side * (1.0 - lean * lean).sqrt();
        discs[index].centre + outward * discs[index].radius
    };
    let last = discs.len() - 1;
    let mut pen = Pen::start(out, wall(0, -1.0));
    (1..=last).for_each(|index| pen.line(wall(index, -1.0)));
    pen.round(discs[last], slopes[slopes.len() - 1].heading, wall(last, 1.0));
    (0..last).rev().for_each(|index| pen.line(wall(index, 1.0)));
    pen.round(discs[0], -slopes[0].heading, wall(0, -1.0));
    out.push('z');
}

/// Writes relative moves between rounded points: they are short, and their errors do not add up.
struct Pen<'a> {
    out: &'a mut String,
    at: I64Vec2,
}

impl<'a> Pen<'a> {
    fn start(out: &'a mut String, at: DVec2) -> Self {
        out.push('M');
        let mut pen = Self { out, at: I64Vec2::ZERO };
        pen.step(at);
        pen
    }

    fn line(&mut self, to: DVec2) {
        self.out.push('l');
        self.step(to);
    }

    /// Two arcs, since a single one near a half circle would bulge with the rounding of its ends.
    fn round(&mut self, disc: Disc, heading: DVec2, to: DVec2) {
        let radius = (disc.radius * STEPS_PER_MM + 0.5) as i64;
        for end in [disc.centre + heading * disc.radius, to] {
            self.out.push('a');
            self.pair(I64Vec2::splat(radius));
            self.out.push_str(" 0 0 1 ");
            self.step(end);
        }
    }

    fn step(&mut self, to: DVec2) {
        let to = (to * STEPS_PER_MM).round().as_i64vec2();
        self.pair(to.saturating_sub(self.at));
        self.at = to;
    }

    fn pair(&mut self, steps: I64Vec2) {
        self.number(steps.x);
        if steps.y >= 0 {
            self.out.push(' ');
        }
        self.number(steps.y);
    }

    /// The formatting machinery would take most of the drawing's time.
    fn number(&mut self, steps: i64) {
        if steps < 0 {
            self.out.push('-');
        }
        let size = steps.unsigned_abs();
        match size / 1000 {
            0 => {}
            whole @ 1..10 => self.out.push(char::from(b'0' + whole as u8)),
            whole => self.out.push_str(&whole.to_string()),
        }
        self.out.push('.');
        self.out.extend([100, 10, 1].map(|unit| char::from(b'0' + (size / unit % 10) as u8)));
    }
}
