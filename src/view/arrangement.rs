//! The layout that the page watches as it settles: by links alone, or with communities drawn apart.

use std::borrow::Cow;

use super::Memberships;
use crate::error::Result;
use crate::layout::{GroupedLayout, Layout, Point, substitute_graph};
use crate::network::{Graph, Network};
use crate::progress::Progress;

/// The state of the page's layout. Every call must be given the network that it was made for.
pub(crate) struct Arrangement {
    /// The graph that the layout follows if the network has no links.
    similarity_graph: Option<Graph>,
    /// `None` stands for a layout by links that has not begun, and so takes no memory yet.
    layout: Option<ActiveLayout>,
}

enum ActiveLayout {
    ByLinks(Layout),
    ByCommunity(GroupedLayout),
}

impl Arrangement {
    pub fn new(network: &Network) -> Result<Self> {
        let similarity_graph = substitute_graph(network, Progress::default().stage())?;
        Ok(Self { similarity_graph, layout: None })
    }

    /// Whether there are links, or shared attributes, to place the nodes by.
    pub fn has_links_or_attributes(&self) -> bool {
        self.similarity_graph.as_ref().is_none_or(|graph| graph.edge_count() > 0)
    }

    pub fn restart_by_links(&mut self) {
        self.layout = None;
    }

    /// Starts to draw the communities apart, from the positions `start` if they are given.
    pub fn restart_by_community(
        &mut self,
        network: &Network,
        groups: &Memberships,
        start: Option<&[Point]>,
    ) {
        let graph = self.similarity_graph.as_ref().unwrap_or(&network.graph);
        self.layout = Some(ActiveLayout::ByCommunity(GroupedLayout::new(graph, groups, start)));
    }

    /// Takes steps until the layout has settled or `has_time` is false. Returns the positions.
    pub fn advance(
        &mut self,
        network: &Network,
        has_time: impl Fn() -> bool + Sync,
    ) -> Cow<'_, [Point]> {
        let graph = self.similarity_graph.as_ref().unwrap_or(&network.graph);
        let layout = self.layout.get_or_insert_with(|| ActiveLayout::ByLinks(Layout::new(graph)));
        // All steps run inside the pool, so that its threads need not wake for each short loop.
        rayon::scope(|_| {
            while !layout.is_settled() && has_time() {
                match layout {
                    ActiveLayout::ByLinks(layout) => layout.step(graph),
                    ActiveLayout::ByCommunity(layout) => layout.step(graph),
                }
            }
        });
        match layout {
            ActiveLayout::ByLinks(layout) => layout.positions(),
            ActiveLayout::ByCommunity(layout) => layout.positions().into(),
        }
    }

    pub fn is_settled(&self) -> bool {
        self.layout.as_ref().is_some_and(ActiveLayout::is_settled)
    }
}

impl ActiveLayout {
    fn is_settled(&self) -> bool {
        match self {
            Self::ByLinks(layout) => layout.is_settled(),
            Self::ByCommunity(layout) => layout.is_settled(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::firm;

    #[test]
    fn the_page_ends_with_the_positions_that_the_command_line_exports() {
        let network = firm().network;
        let mut arrangement = Arrangement::new(&network).unwrap();
        arrangement.advance(&network, || false);
        assert!(!arrangement.is_settled());
        let positions = arrangement.advance(&network, || true).to_vec();
        assert!(arrangement.is_settled());
        assert_eq!(
            positions,
            crate::layout::compute(&network, Progress::default().stage()).unwrap()
        );
    }
}
