//! The time and peak memory of each stage of the map job: `cargo bench --features internals`. Add `-- layout` for one.

use std::sync::LazyLock;

use divan::{AllocProfiler, Bencher};
use glam::{DAffine3, DVec2, DVec3};

use angiomap::internals::formats::pictures::{png, svg};
use angiomap::internals::formats::volumes::nifti;
use angiomap::internals::layout::random_trees::RandomTreeParams;
use angiomap::internals::layout::{FlatMap, LayoutParams};
use angiomap::internals::render::scene::{self, Camera, Scene, Slab};
use angiomap::internals::render::{Blender, GreyFrame, Window};
use angiomap::internals::segment::{SegmentParams, Segmentation};
use angiomap::internals::trace::Traced;
use angiomap::internals::*;

/// Divan counts the allocations of the measuring thread alone, so "max alloc" is a stage's peak only with one thread.
#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const SEED: u64 = 1;

// Each stage's input is made once, and only if a chosen benchmark needs it.
static SCAN: LazyLock<Volume> = LazyLock::new(|| phantom::scan(&phantom::grow(SEED), &Default::default()));
static SEGMENTED: LazyLock<Segmentation> = LazyLock::new(|| segmented(&SCAN));
static TRACED: LazyLock<Traced> = LazyLock::new(|| traced(&SCAN, &SEGMENTED));
static MAP: LazyLock<FlatMap> = LazyLock::new(|| laid_out(&TRACED.tree));

fn main() {
    // The measuring thread joins the pool, so that it does all the work when RAYON_NUM_THREADS is 1.
    rayon::ThreadPoolBuilder::new().use_current_thread().build_global().expect("no pool has been started");
    divan::Divan::default().sample_count(5).sample_size(1).config_with_args().main();
}

#[divan::bench(args = ["scan.nii", "scan.nii.gz"])]
fn read_nifti(bencher: Bencher, name: &str) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, nifti::write_volume(&SCAN, name.ends_with(".gz"))).unwrap();
    bencher.bench(|| formats::read_input(&path, None, &Progress::default(), &mut Vec::new()).unwrap());
}

#[divan::bench]
fn segment(bencher: Bencher) {
    let scan = &*SCAN;
    bencher.bench(|| segmented(scan));
}

#[divan::bench]
fn trace(bencher: Bencher) {
    let (scan, found) = (&*SCAN, &*SEGMENTED);
    bencher.bench(|| traced(scan, found));
}

#[divan::bench(args = [10_000, 100_000])]
fn layout(bencher: Bencher, nodes: usize) {
    let tree = RandomTreeParams::ARTERIES.grow(nodes, SEED);
    bencher.bench(|| laid_out(&tree));
}

#[divan::bench(args = ["marching cubes", "mpu", "mpu without greys"])]
fn surface(bencher: Bencher, method: &str) {
    let (scan, lumen, mask) = (&*SCAN, &SEGMENTED.lumen, &TRACED.mask);
    let level = |voxel| lumen.wall_level(voxel).unwrap_or_else(|| scan.intensity(voxel));
    let edge = (!method.ends_with("without greys")).then_some(surface::Edge { volume: scan, level: &level });
    let make = if method.starts_with("mpu") { surface::mpu } else { surface::marching_cubes };
    bencher.bench(|| make(mask, edge, &Progress::default()).unwrap());
}

#[divan::bench]
fn draw_svg(bencher: Bencher) {
    let (tree, map) = (&TRACED.tree, &*MAP);
    bencher.bench(|| svg::draw(tree, map, &Default::default(), &[], &Default::default()));
}

#[divan::bench]
fn render_png(bencher: Bencher) {
    let page = svg::draw(&TRACED.tree, &MAP, &Default::default(), &[], &Default::default());
    bencher.bench(|| png::render(&page).unwrap());
}

#[divan::bench]
fn write_mask(bencher: Bencher) {
    let mask = &TRACED.mask;
    bencher.bench(|| nifti::write_mask(mask));
}

/// The scan against its own negative, whose header lies 500 mm away.
#[divan::bench]
fn register(bencher: Bencher) {
    let (fixed, aside) = (&*SCAN, Point::new(300.0, 400.0, 0.0));
    let size = fixed.grid().size().map(|side| side / 2);
    let grid = Grid::new(size, fixed.grid().origin() + aside, fixed.grid().axes() * 2.0).unwrap();
    let moving = Volume::from_fn(grid, |point| -fixed.sample(point - aside));
    bencher.bench(|| register::register(fixed, &moving, None, &Progress::default()).unwrap());
}

/// The paper's sizes: a mesh from 256³ voxels, and half-transparent 30 mm of a 256 × 256 × 198 volume, over 512² X-rays.
#[divan::bench(args = [0.0, 1.0], sample_count = 60)]
fn roadmap_frame(bencher: Bencher, degrees_per_frame: f64) {
    let tree = phantom::grow(SEED);
    let centre = tree.nodes().iter().map(|node| node.position).sum::<Point>() / tree.nodes().len() as f64;
    let scan = |size: [usize; 3], voxel_mm: f64, background: f32| {
        let corner = centre - 0.5 * voxel_mm * GridPoint::from(size).0;
        let grid = Grid::aligned(size, corner, DVec3::splat(voxel_mm)).unwrap();
        phantom::scan_on(grid, &tree, &phantom::ScanParams { background, ..Default::default() })
    };
    let (angiogram, volume) = (scan([256; 3], 0.5, 30.0), scan([256, 256, 198], 0.9, 500.0));
    let mesh = surface::mpu(&traced(&angiogram, &segmented(&angiogram)).mask, None, &Progress::default()).unwrap();
    let (to_anatomy, window) = (DAffine3::from_rotation_x(0.2), Window { level: 500.0, width: 1000.0 });
    let xrays = [1, 2].map(|seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        GreyFrame { size: [512; 2], pixels: (0..512 * 512).map(|_| rng.u8(100..140)).collect() }
    });
    let view = |degrees: f64| {
        let axes = CArmAxes::at(degrees - 30.0, 10.0);
        let normal = axes.towards_detector;
        let slab = Slab { volume: &volume, to_anatomy, centre, normal, thickness: 30.0, window, opacity: 0.5 };
        let projection = Projection::new(centre - 800.0 * normal, axes, DVec2::splat(2700.0), DVec2::splat(255.5));
        let layers = scene::draw(&Scene { mesh: &mesh, slab: Some(slab) }, &Camera::perspective(projection, [512; 2]));
        Blender::new(layers, &[])
    };
    let (mut blender, mut frame) = (view(0.0), 0);
    bencher.bench_local(|| {
        frame += 1;
        if degrees_per_frame != 0.0 {
            blender = view(frame as f64 * degrees_per_frame);
        }
        blender.blend(&xrays[frame % 2])
    });
}

fn segmented(scan: &Volume) -> Segmentation {
    segment::segment(scan, &SegmentParams::default(), &Default::default(), &Progress::default()).unwrap()
}

fn traced(scan: &Volume, found: &Segmentation) -> Traced {
    trace::trace(scan, found, &SegmentParams::default(), None, &Default::default(), &Progress::default()).unwrap()
}

fn laid_out(tree: &tree::Tree) -> FlatMap {
    layout::lay_out(tree, &LayoutParams::default(), &Progress::default()).unwrap()
}
