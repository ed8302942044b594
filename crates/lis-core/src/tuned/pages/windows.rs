//! Ways to partition the positions into windows, and what must be read to measure one.

use ptree::Layout;
use std::ops::Range;

/// A cut reads its whole page, or this many positions of a larger one. They cost no more bytes,
/// and outweigh the local disorder of most data.
const PAGE_RUN: u64 = 4096;

/// A partition into windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    /// The pages in a window: a power of two.
    pub(super) width: u64,
    /// The most cuts of a descent. With none, windows are aligned blocks of whole pages.
    pub(super) depth: u32,
    /// The least positions in the run at a cut, for a chain too sparse to show in one page.
    pub(super) run: u64,
}

/// A window, and the descent to it.
#[derive(Clone, Debug)]
pub(super) struct Probe {
    pub(super) window: Range<u64>,
    /// The node whose box is taken from the curve.
    pub(super) top: Range<u64>,
    /// From the top down, each cut's position and the run around it.
    pub(super) cuts: Vec<(u64, Range<u64>)>,
}

impl Probe {
    pub(super) fn spans(&self) -> impl Iterator<Item = Range<u64>> {
        std::iter::once(&self.window).chain(self.cuts.iter().map(|(_, run)| run)).cloned()
    }
}

impl Shape {
    /// A depth at which every descent starts between two anchors.
    pub(super) const FULL_DEPTH: u32 = u64::BITS;

    pub(super) fn flat(width: u64) -> Self {
        Self { width, depth: 0, run: 0 }
    }

    /// The probe whose window holds `position`.
    ///
    /// `anchors` are sorted positions at which the curve is best known, and no node spans one. A
    /// node is split in the middle of its roundest inner page, the one whose index has the most
    /// trailing zeros. So one page shows both sides of a cut, and nodes line up with blocks in the data.
    pub(super) fn probe(self, layout: &Layout, anchors: &[u64], position: u64) -> Probe {
        if self.depth == 0 {
            let window = block(layout, self.width, position);
            return Probe { top: window.clone(), window, cuts: Vec::new() };
        }
        let next = anchors.partition_point(|&anchor| anchor <= position);
        let start = next.checked_sub(1).map_or(0, |last| anchors[last]);
        let mut node = start..anchors.get(next).copied().unwrap_or(layout.len());
        let (mut top, mut cuts) = (node.clone(), Vec::new());
        loop {
            let (first, last) = (layout.page_of(node.start), layout.page_of(node.end - 1));
            if last - first <= self.width {
                return Probe { window: node, top, cuts };
            }
            let zeros = (first ^ (last - 1)).ilog2();
            let page = layout.page((last - 1) >> zeros << zeros);
            let cut = page.start.midpoint(page.end);
            if position < cut {
                node.end = cut
            } else {
                node.start = cut
            }
            if zeros >= self.width.ilog2() + self.depth {
                top = node.clone();
            } else {
                let around =
                    |len: u64| cut.saturating_sub(len / 2)..layout.len().min(cut + len / 2);
                let (usual, least) = (around(PAGE_RUN), around(self.run));
                let start = usual.start.max(page.start).min(least.start);
                cuts.push((cut, start..usual.end.min(page.end).max(least.end)));
            }
        }
    }
}

/// The aligned block of `width` pages that holds `position`.
pub(super) fn block(layout: &Layout, width: u64, position: u64) -> Range<u64> {
    let first = layout.page_of(position) / width * width;
    layout.page(first).start..layout.page(first + width).start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_and_top_nodes_partition_the_positions() {
        let mut layout = Layout::new();
        layout.push_blocks(0, (0..300).map(|page: u64| (1 + page * page % 7 * (page % 5), 1)));
        for (width, depth) in [(1, 0), (4, 0), (1, 2), (2, 1), (4, Shape::FULL_DEPTH)] {
            let probe =
                |at: u64| Shape { width, depth, run: 9 }.probe(&layout, &[3, 4, 500, 911], at);
            for position in 0..layout.len() {
                let Probe { window, top, cuts } = probe(position);
                assert!(window.contains(&position));
                assert!(
                    [window.start, window.end - 1]
                        .map(probe)
                        .iter()
                        .all(|other| other.window == window && other.cuts == cuts)
                );
                assert!([top.start, top.end - 1].map(probe).iter().all(|other| other.top == top));
            }
        }
    }
}
