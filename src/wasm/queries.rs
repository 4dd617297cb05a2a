//! What the page's views ask about the open network.

use wasm_bindgen::prelude::*;

use super::network::OpenNetwork;
use super::{from_js, to_js};
use crate::analysis::Centrality;
use crate::layout::Point;
use crate::view::colouring::Colouring;
use crate::view::filters::LinkFilters;
use crate::view::flow::Flows;
use crate::view::focus::Focus;
use crate::view::matrix::Matrix;
use crate::view::nodes::{self, NodeView, Rows, SortKey};
use crate::view::overview::Overview;
use crate::view::{Memberships, colours, heat, search};

/// A query may have waited in the queue while another network was opened, so its arguments may be
/// of the earlier one.
fn require_fit<T>(fits: bool, value: T) -> Result<T, JsError> {
    fits.then_some(value)
        .ok_or_else(|| JsError::new("This request was for a network that is not open."))
}

impl OpenNetwork {
    fn node_count(&self) -> usize {
        self.dataset.network.node_count()
    }

    pub(super) fn memberships(&self, given: JsValue) -> Result<Memberships, JsError> {
        let memberships: Memberships = from_js(given)?;
        require_fit(memberships.node_count() == self.node_count(), memberships)
    }

    pub(super) fn points<'a>(&self, given: &'a [f32]) -> Result<&'a [Point], JsError> {
        require_fit(given.len() == 2 * self.node_count(), given.as_chunks().0)
    }

    pub(super) fn nodes<'a>(&self, given: &'a [u32]) -> Result<&'a [u32], JsError> {
        require_fit(given.iter().all(|&node| (node as usize) < self.node_count()), given)
    }
}

#[wasm_bindgen]
impl OpenNetwork {
    #[wasm_bindgen(unchecked_return_type = "NodeView")]
    pub fn node(&self, node: u32) -> Result<JsValue, JsError> {
        to_js(&NodeView::of(&self.dataset, self.nodes(&[node])?[0]))
    }

    #[wasm_bindgen(unchecked_return_type = "Focus")]
    pub fn focus(&self, nodes: &[u32], positions: &[f32]) -> Result<JsValue, JsError> {
        to_js(&Focus::new(&self.dataset.network.graph, self.nodes(nodes)?, self.points(positions)?))
    }

    pub fn find(&self, query: &str) -> Vec<u32> {
        search::find(&self.dataset, query)
    }

    /// The nodes with an attribute of the heat map.
    pub fn holders(&self, column: &str, value: &str) -> Vec<u32> {
        heat::holders(&self.dataset.network, column, value).to_vec()
    }

    /// The rows of the node table: all nodes or those of `subset`, filtered and sorted.
    pub fn order(
        &self,
        subset: Option<Vec<u32>>,
        filter: &str,
        #[wasm_bindgen(unchecked_param_type = "SortKey | undefined")] key: JsValue,
        is_descending: bool,
    ) -> Result<Vec<u32>, JsError> {
        let subset = subset.as_deref().map(|subset| self.nodes(subset)).transpose()?;
        let mut rows = nodes::filter_rows(&self.dataset, subset, filter);
        if let Some(key) = from_js::<Option<SortKey>>(key)? {
            let fits =
                !matches!(&key, SortKey::Community(of) if of.node_count() != self.node_count());
            nodes::sort(&self.dataset, &mut rows, require_fit(fits, &key)?, is_descending);
        }
        Ok(rows)
    }

    #[wasm_bindgen(unchecked_return_type = "Rows")]
    pub fn rows(&self, nodes: &[u32]) -> Result<JsValue, JsError> {
        to_js(&Rows::of(&self.dataset, self.nodes(nodes)?))
    }

    /// Groups the nodes by a column, or by the ground truth if none is named.
    #[wasm_bindgen(unchecked_return_type = "Colouring")]
    pub fn colouring(&self, column: Option<String>) -> Result<JsValue, JsError> {
        let found = match column {
            Some(name) => Colouring::by_column(&self.dataset, &name),
            None => Colouring::by_truth(&self.dataset),
        };
        to_js(&require_fit(found.is_some(), found)?)
    }

    /// Groups the nodes by the quartiles of a number that each has.
    #[wasm_bindgen(unchecked_return_type = "Colouring")]
    pub fn quartiles(&self, values: &[f32]) -> Result<JsValue, JsError> {
        // The legend gives the quartiles' bounds, which must be short.
        let short = |value: &f32| format!("{value:.2e}").parse().ok();
        let numbers = Vec::from_iter(values.iter().map(short));
        to_js(&Colouring::by_quartile(require_fit(numbers.len() == self.node_count(), &numbers)?))
    }

    /// A value for each node. Only participation needs `groups`.
    pub fn centrality(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Centrality")] measure: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Memberships | undefined")] groups: JsValue,
    ) -> Result<Vec<f32>, JsError> {
        let communities = match groups.is_undefined() {
            true => vec![None; self.node_count()],
            false => self.memberships(groups)?.cover().primary_communities(),
        };
        let values = from_js::<Centrality>(measure)?.values(&self.dataset, &communities);
        Ok(values.into_iter().map(|value| value as f32).collect())
    }

    #[wasm_bindgen(js_name = linkFilters, unchecked_return_type = "LinkFilters")]
    pub fn link_filters(&self) -> Result<JsValue, JsError> {
        to_js(&LinkFilters::of(&self.dataset))
    }

    pub fn ids(&self, nodes: &[u32]) -> Result<Vec<String>, JsError> {
        Ok(self.dataset.network.ids_of(self.nodes(nodes)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Overview")]
    pub fn overview(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Memberships")] groups: JsValue,
        positions: &[f32],
    ) -> Result<JsValue, JsError> {
        let graph = &self.dataset.network.graph;
        to_js(&Overview::of(graph, &self.memberships(groups)?, self.points(positions)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Matrix")]
    pub fn matrix(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Memberships")] groups: JsValue,
    ) -> Result<JsValue, JsError> {
        to_js(&Matrix::of(&self.dataset.network.graph, &self.memberships(groups)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Flows")]
    pub fn flows(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Memberships")] from: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Memberships")] to: JsValue,
    ) -> Result<JsValue, JsError> {
        to_js(&Flows::between(&self.memberships(from)?, &self.memberships(to)?))
    }

    /// A palette index for each community of `later`, to match the `colours` of `earlier`.
    pub fn colours(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Memberships")] earlier: JsValue,
        colours: &[u32],
        #[wasm_bindgen(unchecked_param_type = "Memberships")] later: JsValue,
    ) -> Result<Vec<u32>, JsError> {
        Ok(colours::match_colours(&self.memberships(earlier)?, colours, &self.memberships(later)?))
    }
}
