//! Parameters for finding where blood enters a tree.

#[derive(Clone, Debug)]
pub struct RootParams {
    /// The quantile of a tree's radii that is its trunk's.
    pub trunk_quantile: f64,
    /// Nodes from a tip over which its own radius is taken.
    pub own_nodes: usize,
    /// Radii over which an inflow sustains its calibre, which a sac does not.
    pub sustained_radii: f64,
    /// The same in voxels, for a thin vessel.
    pub sustained_voxels: f64,
    /// The quantile of the radii over that length that counts as kept.
    pub sustained_quantile: f64,
    /// The quantile of the radii over its first third that counts as the opening's.
    pub opening_quantile: f64,
    /// Voxels beyond its radius within which the scan's border cuts a vessel off.
    pub border_voxels: f64,
    /// How much likelier such a vessel is to be the source than one that fades.
    pub border_weight: f64,
    /// Radii. A shorter end is a stub on a wider vessel.
    pub stub_radii: f64,
    /// The exponent of the penalty for a short stub; low, since the scan may cut a trunk short.
    pub stub_power: f64,
    /// Fraction of a trunk's radius. What leads on from its end and is thinner is a branch.
    pub twig_fraction: f64,
}

impl Default for RootParams {
    fn default() -> Self {
        Self {
            trunk_quantile: 0.9,
            own_nodes: 60,
            sustained_radii: 5.0,
            sustained_voxels: 20.0,
            sustained_quantile: 0.25,
            opening_quantile: 0.8,
            border_voxels: 2.0,
            border_weight: 1.4,
            stub_radii: 4.0,
            stub_power: 0.25,
            twig_fraction: 0.5,
        }
    }
}
