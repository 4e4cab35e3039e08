//! Setting things side by side.

use super::Tree;

/// Between cells that share a row.
pub const GUTTER: f32 = 16.0;

/// Splits items into rows no wider than `width`, keeping their order.
pub fn pack<T>(items: Vec<T>, width: f32, gap: f32, width_of: impl Fn(&T) -> f32) -> Vec<Vec<T>> {
    let (mut rows, mut used) = (Vec::<Vec<T>>::new(), 0.0);
    for item in items {
        let own = width_of(&item);
        match rows.last_mut() {
            Some(row) if used + gap + own <= width => {
                used += gap + own;
                row.push(item);
            }
            _ => {
                used = own;
                rows.push(vec![item]);
            }
        }
    }
    rows
}

pub fn row_width(row: &[Tree]) -> f32 {
    row.iter().map(|tree| tree.extent.width + GUTTER).sum::<f32>() - GUTTER
}
