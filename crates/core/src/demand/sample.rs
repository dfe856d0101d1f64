//! Paths of demand, in the form that the kernel reads.

use crate::math::{TILE_PATHS, Tile};

/// One product's demand paths, laid out so that the kernel reads memory straight through.
#[derive(Clone)]
pub(crate) struct Sample {
    pub(super) periods: usize,
    /// All periods of the first paths, then all periods of the next, and so on.
    pub(super) tiles: Vec<Tile>,
    /// By period.
    pub mean: Vec<f64>,
    /// The mean where there is any demand at all.
    pub typical: Vec<f64>,
    /// Whether many paths can have the very same demand, as with counts, three points, or no demand at all.
    pub has_atoms: bool,
    /// No path's total demand exceeds this.
    pub peak: f64,
}

impl Sample {
    pub fn paths(&self) -> usize {
        self.tiles.len() / self.periods * TILE_PATHS
    }

    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    /// Each has a tile for every period.
    pub fn blocks(&self) -> std::slice::ChunksExact<'_, Tile> {
        self.tiles.chunks_exact(self.periods)
    }

    pub fn path(&self, path: usize) -> Vec<f64> {
        let block = &self.tiles[path / TILE_PATHS * self.periods..][..self.periods];
        block.iter().map(|tile| tile.path(path % TILE_PATHS)).collect()
    }
}
