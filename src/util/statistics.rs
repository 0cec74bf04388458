//! Quantiles, and the minimum or maximum by a floating-point key.

/// The value that `fraction` of the values lie below; none for no values.
pub fn quantile<T: Copy + Into<f64>>(values: impl IntoIterator<Item = T>, fraction: f64) -> Option<T> {
    let mut values: Vec<T> = values.into_iter().collect();
    let rank = (values.len().checked_sub(1)? as f64 * fraction).round() as usize;
    Some(*values.select_nth_unstable_by(rank, |&a, &b| a.into().total_cmp(&b.into())).1)
}

pub fn median<T: Copy + Into<f64>>(values: impl IntoIterator<Item = T>) -> Option<T> {
    quantile(values, 0.5)
}

/// The first item with the lowest cost.
pub fn least<T>(items: impl IntoIterator<Item = T>, mut cost: impl FnMut(&T) -> f64) -> Option<T> {
    items.into_iter().map(|item| (cost(&item), item)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// The first item with the highest score.
pub fn greatest<T>(items: impl IntoIterator<Item = T>, mut score: impl FnMut(&T) -> f64) -> Option<T> {
    least(items, |item| -score(item))
}
