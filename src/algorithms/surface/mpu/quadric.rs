//! The quadric that best fits the points in a ball, and their normals.

use glam::{Mat3, Vec3};
use multiversion::multiversion;

use super::point_cloud::Sample;

const LANES: usize = 8;
const TERMS: usize = 10;
type Lanes = [f32; LANES];

/// A signed distance in millimetres near its own surface, as a function of the offset from its centre in the patient.
#[derive(Clone, Copy, Debug)]
pub struct Quadric([f32; TERMS]);

/// The points of a ball, laid out for SIMD.
#[derive(Default)]
pub struct Ball {
    groups: Vec<Group>,
    count: usize,
}

/// Spare lanes have no weight.
#[derive(Clone, Copy, Default)]
struct Group {
    offset: [Lanes; 3],
    normal: [Lanes; 3],
    weight: Lanes,
    /// Whether the point counts for the error.
    in_cell: Lanes,
}

/// In millimetres.
pub struct Residuals {
    pub worst: f32,
    pub rms: f32,
}

impl Ball {
    pub fn clear(&mut self) {
        self.groups.clear();
        self.count = 0;
    }

    #[inline]
    pub fn push(&mut self, offset: Vec3, sample: &Sample, weight: f32, in_cell: bool) {
        let (index, lane) = (self.count / LANES, self.count % LANES);
        self.groups.resize(index + 1, Group::default());
        let group = &mut self.groups[index];
        for axis in 0..3 {
            (group.offset[axis][lane], group.normal[axis][lane]) = (offset[axis], sample.normal[axis]);
        }
        (group.weight[lane], group.in_cell[lane]) = (weight * sample.area, f32::from(in_cell));
        self.count += 1;
    }

    /// Least squares of the value at each point, and of its gradient's departure from the normal times `normal_weight`.
    pub fn fit(&self, normal_weight: f32) -> Option<Quadric> {
        let (products, pulls) = sums(&self.groups);
        let (mut matrix, total) = (products.map(|row| row.map(f64::from)), f64::from(products[0][0]));
        let normal_weight = f64::from(normal_weight * normal_weight);
        for slopes in SLOPES {
            for (first, &(row, row_factor)) in slopes.iter().enumerate() {
                for (second, &(column, factor)) in slopes.iter().enumerate() {
                    let moment = products[first.max(second)][first.min(second)];
                    matrix[row][column] += normal_weight * f64::from(row_factor * factor * moment);
                }
            }
        }
        // Regularisation: a curvature that the points do not determine becomes zero.
        (4..TERMS).for_each(|term| matrix[term][term] += 1e-3 * normal_weight * normal_weight * total);
        let solved = solve(matrix, pulls.map(|pull| normal_weight * f64::from(pull)))?;
        // Noise flattens the fit. Its slope along the normals is brought back to 1, so that neighbours blend fairly.
        let slope = solved.iter().zip(pulls).map(|(factor, pull)| factor * f64::from(pull)).sum::<f64>() / total;
        (slope > 1e-3).then(|| Quadric(solved.map(|factor| (factor / slope) as f32)))
    }

    pub fn residuals(&self, quadric: &Quadric) -> Residuals {
        residuals(&self.groups, quadric)
    }
}

impl Quadric {
    /// The value, the gradient and the Hessian at the centre.
    #[inline(always)]
    pub fn parts(&self) -> (f32, Vec3, Mat3) {
        let [constant, x, y, z, xx, yy, zz, xy, yz, zx] = self.0;
        let hessian = Mat3::from_cols_array(&[2.0 * xx, xy, zx, xy, 2.0 * yy, yz, zx, yz, 2.0 * zz]);
        (constant, Vec3::new(x, y, z), hessian)
    }
}

/// For each axis, the terms whose derivatives along it are multiples of 1, x, y and z.
const SLOPES: [[(usize, f32); 4]; 3] = [
    [(1, 1.0), (4, 2.0), (7, 1.0), (9, 1.0)],
    [(2, 1.0), (7, 1.0), (5, 2.0), (8, 1.0)],
    [(3, 1.0), (9, 1.0), (8, 1.0), (6, 2.0)],
];

#[inline(always)]
fn times(a: Lanes, b: Lanes) -> Lanes {
    std::array::from_fn(|lane| a[lane] * b[lane])
}

#[inline(always)]
fn add_product(sum: &mut Lanes, a: Lanes, b: Lanes) {
    *sum = std::array::from_fn(|lane| sum[lane] + a[lane] * b[lane]);
}

#[inline(always)]
fn total([a, b, c, d, e, f, g, h]: Lanes) -> f32 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

/// The weighted products of the terms, below the diagonal and on it, and of each term's gradient with the normal.
///
/// The order of the sums is fixed and nothing is fused, so every processor gives the same bits.
#[multiversion(targets("x86_64+avx2"))]
fn sums(groups: &[Group]) -> ([[f32; TERMS]; TERMS], [f32; TERMS]) {
    let (mut products, mut pulls) = ([[[0.0; LANES]; TERMS]; TERMS], [[0.0; LANES]; TERMS]);
    for &Group { offset: [x, y, z], normal, weight, .. } in groups {
        let terms =
            [[1.0; LANES], x, y, z, times(x, x), times(y, y), times(z, z), times(x, y), times(y, z), times(z, x)];
        for row in 0..TERMS {
            let weighted = times(weight, terms[row]);
            for column in 0..=row {
                add_product(&mut products[row][column], weighted, terms[column]);
            }
        }
        for axis in 0..3 {
            let weighted = times(weight, normal[axis]);
            for (linear, (term, factor)) in SLOPES[axis].into_iter().enumerate() {
                add_product(&mut pulls[term], times(weighted, [factor; LANES]), terms[linear]);
            }
        }
    }
    (products.map(|row| row.map(total)), pulls.map(total))
}

/// Taubin's distance of the judged points.
#[multiversion(targets("x86_64+avx2"))]
fn residuals(groups: &[Group], quadric: &Quadric) -> Residuals {
    let (constant, slope, hessian) = quadric.parts();
    let [mut worst, mut sum, mut weights] = [[0.0_f32; LANES]; 3];
    for Group { offset: [x, y, z], weight, in_cell, .. } in groups {
        for lane in 0..LANES {
            let offset = Vec3::new(x[lane], y[lane], z[lane]);
            let gradient = slope + hessian * offset;
            let value = constant + 0.5 * offset.dot(slope + gradient);
            let square = in_cell[lane] * value * value / (gradient.length_squared() + 1e-3);
            worst[lane] = if square > worst[lane] { square } else { worst[lane] };
            sum[lane] += weight[lane] * square;
            weights[lane] += weight[lane] * in_cell[lane];
        }
    }
    Residuals {
        worst: worst.into_iter().fold(0.0, f32::max).sqrt(),
        rms: (total(sum) / total(weights).max(1e-9)).sqrt(),
    }
}

/// Cholesky's method on the lower triangle. Gives nothing for a singular matrix.
fn solve(mut matrix: [[f64; TERMS]; TERMS], mut right: [f64; TERMS]) -> Option<[f64; TERMS]> {
    let mut inverse = [0.0; TERMS];
    for row in 0..TERMS {
        for column in 0..=row {
            let rest = matrix[row][column] - (0..column).map(|k| matrix[row][k] * matrix[column][k]).sum::<f64>();
            if column < row {
                matrix[row][column] = rest * inverse[column];
            } else {
                inverse[row] = (rest > 0.0).then(|| rest.sqrt().recip())?;
            }
        }
        right[row] = (right[row] - (0..row).map(|k| matrix[row][k] * right[k]).sum::<f64>()) * inverse[row];
    }
    for row in (0..TERMS).rev() {
        right[row] = (right[row] - (row + 1..TERMS).map(|k| matrix[k][row] * right[k]).sum::<f64>()) * inverse[row];
    }
    Some(right)
}
