//! The layout that the page watches as it settles: by links alone, or with communities drawn apart.

use std::borrow::Cow;

use super::Memberships;
use crate::error::Result;
use crate::layout::{GroupedLayout, Layout, Point, substitute_graph};
use crate::network::{Graph, Network};
use crate::progress::{Progress, Stage};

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

    /// Starts to draw the communities apart, from the positions `start` if they are given. If it
    /// is cancelled, the earlier layout stays.
    pub fn restart_by_community(
        &mut self,
        network: &Network,
        groups: &Memberships,
        start: Option<&[Point]>,
        stage: Stage,
    ) -> Result<()> {
        let graph = self.similarity_graph.as_ref().unwrap_or(&network.graph);
        self.layout =
            Some(ActiveLayout::ByCommunity(GroupedLayout::new(graph, groups, start, stage)?));
        Ok(())
    }

    /// Takes steps until the layout has settled, `has_time` is false or a step is cancelled. Returns
    /// the positions.
    pub fn advance(
        &mut self,
        network: &Network,
        has_time: impl Fn() -> bool + Sync,
        stage: Stage,
    ) -> Cow<'_, [Point]> {
        let graph = self.similarity_graph.as_ref().unwrap_or(&network.graph);
        let layout = self.layout.get_or_insert_with(|| ActiveLayout::ByLinks(Layout::new(graph)));
        // All steps run inside the pool, so that its threads need not wake for each short loop.
        rayon::scope(|_| {
            while !layout.is_settled() && has_time() && layout.step(graph, stage).is_ok() {}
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
    fn step(&mut self, graph: &Graph, stage: Stage) -> Result<()> {
        match self {
            Self::ByLinks(layout) => layout.step(graph, stage),
            Self::ByCommunity(layout) => layout.step(graph, stage),
        }
    }

    fn is_settled(&self) -> bool {
        match self {
            Self::ByLinks(layout) => layout.is_settled(),
            Self::ByCommunity(layout) => layout.is_settled(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::layout;
    use crate::progress::uncancellable;
    use crate::testing::{firm, generated};

    #[test]
    fn the_page_ends_with_the_positions_that_the_command_line_exports() {
        let network = firm().network;
        let mut arrangement = Arrangement::new(&network).unwrap();
        arrangement.advance(&network, || false, Progress::default().stage());
        assert!(!arrangement.is_settled());
        let positions =
            arrangement.advance(&network, || true, Progress::default().stage()).to_vec();
        assert!(arrangement.is_settled());
        assert_eq!(positions, uncancellable(|stage| layout::compute(&network, stage)));
    }

    /// Cancels each slice a little later than the last, so that every kind of step is cut short.
    fn settled_despite_interruptions(
        mut arrangement: Arrangement,
        network: &Network,
    ) -> Vec<Point> {
        let mut delay = Duration::ZERO;
        while !arrangement.is_settled() {
            let progress = Progress::default();
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    std::thread::sleep(delay);
                    progress.cancel();
                });
                arrangement.advance(network, || true, progress.stage());
            });
            delay += Duration::from_micros(500);
        }
        arrangement.advance(network, || true, Progress::default().stage()).to_vec()
    }

    #[test]
    fn a_layout_that_is_interrupted_again_and_again_ends_in_the_same_place() {
        // The network is large enough to be coarsened.
        let data = generated("planted", "nodes=21000 communities=20 degree=6", 1);
        let (network, new) = (&data.network, || Arrangement::new(&data.network).unwrap());
        let by_links = uncancellable(|stage| layout::compute(network, stage));
        assert!(settled_despite_interruptions(new(), network) == by_links);

        let groups = Memberships::of(&data.truth.as_ref().unwrap().cover);
        let grouped = uncancellable(|stage| layout::compute_grouped(network, &groups, stage));
        let (mut arrangement, cancelled) = (new(), Progress::default());
        uncancellable(|stage| arrangement.restart_by_community(network, &groups, None, stage));
        cancelled.cancel();
        assert!(
            arrangement.restart_by_community(network, &groups, None, cancelled.stage()).is_err()
        );
        assert!(settled_despite_interruptions(arrangement, network) == grouped);
    }
}
